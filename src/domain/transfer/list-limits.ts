import type { Limits } from '../list/model.js';
import { Refusal } from '../refusal.js';

const LIMITS = {
  maxContacts: ['ErrorImContactLimitReached', 'contacts'],
  maxGroups: ['ErrorImGroupLimitReached', 'groups'],
  maxAddressBook: ['ErrorQuotaExceeded', 'contacts in its address book'],
} as const;

export interface ExceededLimit {
  readonly limit: keyof Limits;
  /** The lowest value of the limit that would let the list in. */
  readonly needed: number;
}

export function isOverListLimit(error: unknown): error is Refusal & { readonly details: ExceededLimit } {
  return error instanceof Refusal && error.field === 'importedList';
}

/**
 * Refuses an import that would exceed a limit. One that adds nothing under that limit passes, even if the list is
 * already over it.
 */
export function checkLimit(limits: Limits, limit: keyof Limits, have: number, more: number): void {
  const needed = have + more;
  if (more <= 0 || needed <= limits[limit]) return;
  const [code, noun] = LIMITS[limit];
  throw new Refusal(
    'over-limit',
    `It would have ${needed} ${noun} (${have} there, ${more} new), and the limit is ${limits[limit]}.`,
    { code, field: 'importedList', details: { limit, needed } satisfies ExceededLimit },
  );
}
