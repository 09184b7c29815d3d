import { isExtendedField } from '../../../../domain/book/extended-fields.js';
import {
  addressesOnly,
  type ContactTrimmer,
  countingTowards,
  trimmedTo,
} from '../../../../domain/list/contact-trimmer.js';
import type { ReplyBudget } from '../../../../domain/reply/budget.js';
import type { NonEmptyArrayOfExtendedFieldURIs } from '../../../../formats/contract/types.generated.js';
import { requestedProperties } from './extended-properties.js';

// What each kind of reply keeps of a contact, and the least that one takes in it, in any format.

const PERSONA_BYTES = 700;
const SUMMARY_BYTES = 100;

export function forPersonas(budget: ReplyBudget, properties?: NonEmptyArrayOfExtendedFieldURIs): ContactTrimmer {
  const asked = requestedProperties(properties?.ExtendedProperty);
  return countingTowards(budget, PERSONA_BYTES, (contact) =>
    trimmedTo(contact, (field) => !isExtendedField(field) || asked.has(field)),
  );
}

export function forContactDetails(budget: ReplyBudget): ContactTrimmer {
  return countingTowards(budget, SUMMARY_BYTES, (contact) => trimmedTo(contact, isExtendedField));
}

export function forRoamingList(budget: ReplyBudget): ContactTrimmer {
  return countingTowards(budget, SUMMARY_BYTES, addressesOnly);
}
