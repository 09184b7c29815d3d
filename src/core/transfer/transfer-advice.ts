// The flags and commands that the reports of imports and migrations name, on the command line and in the console.
import { domainPart } from '../../domain/address.js';
import type { ExceededLimit } from '../../domain/transfer/list-limits.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import { AMBIGUOUS_DATE } from '../../formats/files/dates.js';

const LIMIT_FLAGS = { maxContacts: '--max-contacts', maxGroups: '--max-groups', maxAddressBook: '--max-address-book' };

export const LARGE_UPLOAD_ADVICE = 'The operator can take it in with ucs import.';

export function allowMigrationAdvice(mailbox: string): string {
  return `To allow it: ucs migration set ${mailbox} allowed`;
}

/** `tenantName` is absent if no tenant has the mailbox's domain yet. */
export function raiseLimitAdvice(
  { limit, needed }: ExceededLimit,
  mailbox: string,
  tenantName: string | undefined,
  reader: 'operator' | 'user',
): string {
  const domain = domainPart(mailbox);
  const command =
    tenantName === undefined
      ? `add ${domain} --domain ${domain}`
      : `set ${/^[\w.-]+$/.test(tenantName) ? tenantName : JSON.stringify(tenantName)}`;
  const lead = reader === 'operator' ? 'To raise it' : 'The operator can raise it';
  return `${lead}: ucs tenant ${command} ${LIMIT_FLAGS[limit]} ${needed}`;
}

export function withDateOrderAdvice(skipped: Skipped): Skipped {
  if (skipped.reason !== AMBIGUOUS_DATE) return skipped;
  return { ...skipped, reason: `${AMBIGUOUS_DATE} Say which with --date-order dmy or mdy.` };
}
