import { Refusal } from '../../domain/refusal.js';
import { withStartAdvice } from '../server/start-advice.js';

/** The command-line hint for a refusal, by the field that was refused. */
const ADVICE = new Map([
  ['allMatches', 'Give a UID, or add --all.'],
  ['backupFile', 'To fill a database, use ucs copy.'],
  ['force', 'Export it first, then add --force.'],
  ['listOwner', 'Name the owner with --mailbox.'],
  ['tokenId', 'The list command shows the ids.'],
  ['withUsers', 'Add --force to remove them and their lists with it.'],
]);

/** An error's message, followed by the flag or the command that helps, if there is one. */
export function messageWithAdvice(thrown: unknown): string {
  const error = withStartAdvice(thrown);
  if (!(error instanceof Error)) return String(error);
  const advice = error instanceof Refusal && ADVICE.get(error.field ?? '');
  return advice ? `${error.message} ${advice}` : error.message;
}
