import { withAliasesMerged } from '../book/alias-merge.js';
import {
  type ContactFieldName,
  type ContactFields,
  fieldNamesOf,
  LONG_FIELDS,
  valuesOf,
  withoutOrphanedDetails,
} from '../book/contact-fields.js';
import { checkedContactFields, checkedPartialFields, countedLength } from '../book/field-validation.js';
import { Refusal } from '../refusal.js';

/** More than a field may have. Each try checks all the values before it again. */
const MAX_VALUES_TRIED = 200;

type Refuse = (field: ContactFieldName, reason: string) => void;

function resultOrReason(check: () => ContactFields): ContactFields | string {
  try {
    return check();
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/**
 * The valid values of one field. An extended property is accepted whole or not at all, since the positions of its
 * values matter.
 */
function acceptedField(
  given: ContactFields,
  field: ContactFieldName,
  otherFieldsLength: number,
  refuse: Refuse,
): ContactFields {
  const reasons = new Set<string>();
  let part: ContactFields = {};
  const tryValue = (value: ContactFields[ContactFieldName]): void => {
    const next = resultOrReason(() => checkedPartialFields({ [field]: value }, otherFieldsLength));
    if (typeof next === 'string') reasons.add(next);
    else part = next;
  };
  if (typeof given[field] === 'string' || field.startsWith('x:') || LONG_FIELDS.some((each) => each === field))
    tryValue(given[field]);
  else
    for (const value of valuesOf(given, field).slice(0, MAX_VALUES_TRIED)) tryValue([...valuesOf(part, field), value]);
  for (const reason of reasons) refuse(field, reason);
  return part;
}

/**
 * The fields of `incoming` that pass validation. Each invalid one is reported to `refuse` and dropped. Those in `existing`
 * are always kept.
 */
export function acceptedFields(incoming: ContactFields, refuse: Refuse, existing: ContactFields = {}): ContactFields {
  const given = withAliasesMerged(incoming);
  const whole = resultOrReason(() => checkedContactFields(given));
  if (typeof whole !== 'string') return whole;
  const sizeOf = (field: ContactFieldName): number => field.length + valuesOf(given, field).join().length;
  const contactFields = { ...existing };
  let usedLength = JSON.stringify(existing).length;
  // Shortest first, so that a contact over the total size limit loses the fewest fields.
  for (const field of fieldNamesOf(given).sort((left, right) => sizeOf(left) - sizeOf(right))) {
    if (existing[field] !== undefined) continue;
    const part = acceptedField(given, field, usedLength, refuse);
    if (part[field] !== undefined) usedLength += countedLength(part) - 1;
    Object.assign(contactFields, part);
  }
  return withoutOrphanedDetails(contactFields);
}
