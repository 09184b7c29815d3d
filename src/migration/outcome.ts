import { domainPart } from '../contacts/address.js';
import { Refusal } from '../contacts/refusal.js';
import { OverListLimit } from '../contacts/transfer/list-limits.js';
import type { Merged } from '../store/lists/transfers.js';
import type { Store } from '../store/store.js';

const FLAGS = { maxContacts: '--max-contacts', maxGroups: '--max-groups', maxAddressBook: '--max-address-book' };

/** What became of one mailbox. */
export type Outcome = { readonly mailbox: string } & (
  (Merged & { readonly refused?: undefined }) | { readonly refused: string }
);

/** Turns a refusal of one mailbox into its outcome, so that the others can go on. */
export async function outcomeOf(
  store: Store,
  mailbox: string,
  merging: Promise<Merged>,
  advice = 'To raise it',
): Promise<Outcome> {
  try {
    return { mailbox, ...(await merging) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {
      mailbox,
      refused:
        error instanceof OverListLimit
          ? `${error.message} ${advice}: ${await howToRaise(store, mailbox, error)}`
          : error.message,
    };
  }
}

async function howToRaise(store: Store, mailbox: string, { limit, needed }: OverListLimit): Promise<string> {
  const tenant = await store.transfers.tenantOf(mailbox);
  const domain = domainPart(mailbox);
  const command = tenant
    ? `set ${/^[\w.-]+$/.test(tenant.name) ? tenant.name : JSON.stringify(tenant.name)}`
    : `add ${domain} --domain ${domain}`;
  return `ucs tenant ${command} ${FLAGS[limit]} ${needed}`;
}
