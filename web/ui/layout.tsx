import type { ComponentChildren, VNode } from 'preact';

interface Titled {
  readonly title: string;
  readonly about?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Page({ title, about, actions, children }: Titled): VNode {
  return (
    <>
      <div class="page-head">
        <div>
          <h1>{title}</h1>
          <p class="quiet">{about}</p>
        </div>
        {actions && <div class="actions">{actions}</div>}
      </div>
      {children}
    </>
  );
}

export function Panel({ title, about, actions, children }: Titled): VNode {
  return (
    <section class="panel">
      <div class="panel-head">
        <div>
          <h2 tabIndex={-1}>
            <bdi>{title}</bdi>
          </h2>
          {about && <p class="quiet">{about}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

/** A list of labels and values. Entries without a value are left out. */
export function DetailList({ facts }: { facts: Readonly<Record<string, ComponentChildren>> }): VNode {
  return (
    <dl class="facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          (value || value === 0) && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>
                <bdi>{value}</bdi>
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** A code block. It scrolls, so the keyboard must be able to reach it. */
export function Code({ label, text }: { label: string; text: string }): VNode {
  return (
    <pre class="code" tabIndex={0} role="group" aria-label={label}>
      {text}
    </pre>
  );
}
