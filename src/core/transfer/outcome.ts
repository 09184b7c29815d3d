import { Refusal } from '../../domain/refusal.js';
import { isOverListLimit } from '../../domain/transfer/list-limits.js';
import type { Merged } from '../../store/lists/transfers.js';
import type { Store } from '../../store/store.js';
import { raiseLimitAdvice, withDateOrderAdvice } from './transfer-advice.js';

/** The result of importing into one mailbox. */
export type Outcome = { readonly mailbox: string } & (
  (Merged & { readonly refused?: undefined }) | { readonly refused: string }
);

/** Turns a refusal of one mailbox into its outcome, so that the others can go on. */
export async function outcomeOf(
  store: Store,
  mailbox: string,
  merging: Promise<Merged>,
  reader: 'operator' | 'user' = 'operator',
): Promise<Outcome> {
  try {
    const merged = await merging;
    return { mailbox, ...merged, skipped: merged.skipped.map(withDateOrderAdvice) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (!isOverListLimit(error)) return { mailbox, refused: error.message };
    const tenant = await store.transfers.tenantOf(mailbox);
    return { mailbox, refused: `${error.message} ${raiseLimitAdvice(error.details, mailbox, tenant?.name, reader)}` };
  }
}
