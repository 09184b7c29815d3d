import { Refusal } from '../../contacts/refusal.js';

/** The schema declares some of Exchange's fields only so that they can be refused by name. */
export function refuseUnserved<Request extends object>(request: Request, ...names: (keyof Request & string)[]): void {
  const name = names.find((candidate) => request[candidate] !== undefined);
  if (name !== undefined)
    throw new Refusal('invalid', `${name} is not served here.`, { code: 'ErrorInvalidOperation' }).about(
      undefined,
      new RegExp(`^.*?${name}`),
    );
}
