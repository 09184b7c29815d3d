import type { Limits } from '../model.js';
import { Refusal } from '../refusal.js';

const LIMITS = {
  maxContacts: ['ErrorImContactLimitReached', 'contacts'],
  maxGroups: ['ErrorImGroupLimitReached', 'groups'],
  maxAddressBook: ['ErrorQuotaExceeded', 'contacts in its address book'],
} as const;

export class OverListLimit extends Refusal {
  readonly needed: number;

  constructor(
    readonly limit: keyof Limits,
    have: number,
    more: number,
    most: number,
  ) {
    const [code, noun] = LIMITS[limit];
    super(
      'over-limit',
      `It would have ${have + more} ${noun} (${have} there, ${more} new), and the limit is ${most}.`,
      { code },
    );
    this.needed = have + more;
  }
}

/** A list that is over a limit already may still gain what that limit does not count. */
export function checkLimit(limits: Limits, limit: keyof Limits, have: number, more: number): void {
  if (more > 0 && have + more > limits[limit]) throw new OverListLimit(limit, have, more, limits[limit]);
}
