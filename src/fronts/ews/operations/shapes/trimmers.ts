import { type ContactFieldName, VCARD_LIST_FIELDS } from '../../../../domain/book/contact-fields.js';
import { isExtendedField } from '../../../../domain/book/extended-fields.js';
import {
  addressesOnly,
  type ContactTrimmer,
  countingTowards,
  trimmedTo,
} from '../../../../domain/list/contact-trimmer.js';
import type { Contact } from '../../../../domain/list/model.js';
import type { ReplyBudget } from '../../../../domain/reply/budget.js';
import type { NonEmptyArrayOfExtendedFieldURIs } from '../../../../formats/contract/types.generated.js';
import { requestedProperties } from './extended-properties.js';

// What each kind of reply keeps of a contact, and the least that one takes in it, in any format.

const PERSONA_BYTES = 700;
const SUMMARY_BYTES = 100;

/** No persona shows the lines of a vCard. Short ones stay all the same, since a trimmed list is not cached. */
const MAX_UNTRIMMED_LINES = 8192;
const hasLongLines = ({ contactFields }: Contact): boolean =>
  (contactFields?.VCardLines ?? []).reduce((sum, line) => sum + line.length, 0) > MAX_UNTRIMMED_LINES;

export function forPersonas(budget: ReplyBudget, properties?: NonEmptyArrayOfExtendedFieldURIs): ContactTrimmer {
  const asked = requestedProperties(properties?.ExtendedProperty);
  return countingTowards(budget, PERSONA_BYTES, (contact) =>
    trimmedTo(contact, (field) =>
      field === 'VCardLines' ? !hasLongLines(contact) : !isExtendedField(field) || asked.has(field),
    ),
  );
}

const isDetail = (field: ContactFieldName): boolean =>
  isExtendedField(field) || field === 'Uid' || VCARD_LIST_FIELDS.some((list) => list === field);

export function forContactDetails(budget: ReplyBudget): ContactTrimmer {
  return countingTowards(budget, SUMMARY_BYTES, (contact) => trimmedTo(contact, isDetail));
}

export function forRoamingList(budget: ReplyBudget): ContactTrimmer {
  return countingTowards(budget, SUMMARY_BYTES, addressesOnly);
}
