import { Refusal } from '../../../../domain/refusal.js';

export function unsupported(name: string, path = name): Refusal {
  return new Refusal('invalid', `${name} is not served here.`, { code: 'ErrorInvalidOperation', path });
}

/** The schema declares some of Exchange's fields only so that they can be refused by name. */
export function refuseUnsupported<Request extends object>(
  request: Request,
  ...names: (keyof Request & string)[]
): void {
  const name = names.find((candidate) => request[candidate] !== undefined);
  if (name !== undefined) throw unsupported(name);
}
