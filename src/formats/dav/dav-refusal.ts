import { Refusal, type RefusalKind } from '../../domain/refusal.js';

/** A refusal of the request itself, with its status, and the XML of the RFC's condition if it has one. */
export class DavRefusal extends Refusal {
  constructor(
    readonly status: number,
    message: string,
    readonly condition = '',
    kind: RefusalKind = 'invalid',
  ) {
    super(kind, message);
  }
}

export const badRequest = (message: string): DavRefusal => new DavRefusal(400, message);
