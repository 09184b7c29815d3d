import type { VNode } from 'preact';

const TINTS = 6;

export function Avatar({ name }: { name: string }): VNode {
  const initials = (name.replace(/@.*/, '').match(/(?<![\p{L}\p{M}\p{N}'’])\p{L}/gu) ?? ['#']).slice(0, 2).join('');
  const tint = Array.from(name).reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973, 0) % TINTS;
  // Drawn by the style sheet, so that the initials are no part of the row's text.
  return <span class={`avatar tint-${tint}`} data-initials={initials.toUpperCase()} aria-hidden="true" />;
}
