/** What a call does to one person or thing. The subject and the change read as one sentence. */
export interface Effect {
  readonly subject: string;
  readonly change: string;
  /** Whether something that exists is deleted or overwritten. */
  readonly destructive: boolean;
}

/** What a call would do if it were made now. */
export interface Preview {
  readonly effects: readonly Effect[];
  /** The mailbox that it acts on, where that is not the caller's. */
  readonly mailbox?: string;
}

export type Change = Omit<Effect, 'subject'>;

export const destructive = (change: string): Change => ({ change, destructive: true });
export const additive = (change: string): Change => ({ change, destructive: false });

/** One effect for all the changes of a subject, or none if there are no changes. */
export function effectsOn(subject: string, changes: readonly (Change | false)[]): Effect[] {
  const made = changes.filter((change) => change !== false);
  if (made.length === 0) return [];
  return [
    { subject, change: made.map(({ change }) => change).join(', '), destructive: made.some((one) => one.destructive) },
  ];
}

const MAX_QUOTE_LENGTH = 80;

/** A user's text within a sentence: on one line, and cut short if it is long. */
export function quoted(text: string): string {
  const characters = Array.from(text.replace(/\s+/g, ' '));
  return `“${characters.slice(0, MAX_QUOTE_LENGTH).join('')}${characters.length > MAX_QUOTE_LENGTH ? '…' : ''}”`;
}

/** An empty value is one that is not set. */
export function fieldChange(field: string, before: string, after: string): Change | false {
  if (before === after) return false;
  if (after === '') return destructive(`loses ${field} ${quoted(before)}`);
  return destructive(`gets ${field} ${quoted(after)}${before && ` in place of ${quoted(before)}`}`);
}
