import type { VNode } from 'preact';
import type { Effect, Preview } from '../../../src/fronts/console/api.js';
import { counted } from '../../ui/format-text.js';

export const isDestructive = ({ effects }: Preview): boolean => effects.some(({ destructive }) => destructive);

/** Isolates quoted values, since right-to-left text would reorder the words around it. */
const withQuotesIsolated = (text: string): (string | VNode)[] =>
  text.split(/(“[^”]*”)/).map((part, index) => (index % 2 === 1 ? <bdi>{part}</bdi> : part));

function Line({ effect: { subject, change } }: { effect: Effect }): VNode {
  return (
    <li>
      <strong>
        <bdi>{withQuotesIsolated(subject)}</bdi>
      </strong>{' '}
      {withQuotesIsolated(change)}.
    </li>
  );
}

/** Lists what a call would change. The list scrolls, so the keyboard must be able to reach it. */
export function Effects({ preview }: { preview: Preview }): VNode | null {
  const { effects, mailbox } = preview;
  if (effects.length === 0) return null;
  const warns = isDestructive(preview);
  return (
    <div class={warns ? 'notice effects warn' : 'notice effects'}>
      <p>
        This call {warns ? 'deletes or overwrites real data' : 'only adds'} in{' '}
        {mailbox ? <strong>the mailbox of {mailbox}</strong> : 'your mailbox'}
        {effects.length > 1 && ` (${counted(effects.length, 'change')})`}:
      </p>
      <ul tabIndex={0} aria-label="What the call changes">
        {effects.map((effect) => (
          <Line effect={effect} />
        ))}
      </ul>
    </div>
  );
}
