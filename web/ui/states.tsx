import type { ComponentChildren, VNode } from 'preact';
import { Icon, type IconName } from './icon.js';

export function Loading({ what }: { what: string }): VNode {
  return (
    <p class="loading" role="status">
      Loading {what}…
    </p>
  );
}

export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children: ComponentChildren;
}): VNode {
  return (
    <div class="empty">
      <Icon name={icon} />
      <p class="empty-title">{title}</p>
      {children}
    </div>
  );
}

export function Problem({ error, retry }: { error: string | undefined; retry?: () => void }): VNode | null {
  return error === undefined ? null : (
    <div class="notice bad" role="alert">
      <Icon name="alert" />
      <p>{error}</p>
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}

export function Badge({
  tone = '',
  children,
}: {
  tone?: 'good' | 'bad' | 'warn' | '';
  children: ComponentChildren;
}): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}
