import { Refusal } from '../../domain/refusal.js';

/** The hint for a failure to open the store or the port, by the field that was refused. */
const START_ADVICE = new Map([
  ['db', 'Name another with --db.'],
  ['port', 'Choose another with --port.'],
]);

/** Adds the flag to change to a refusal of the store's file or of the port. Any other error is returned as it is. */
export function withStartAdvice(error: unknown): unknown {
  if (!(error instanceof Refusal)) return error;
  const advice = START_ADVICE.get(error.field ?? '');
  // The new refusal has no field, so it is not given the advice again.
  return advice ? new Refusal(error.kind, `${error.message} ${advice}`, { code: error.code, cause: error }) : error;
}
