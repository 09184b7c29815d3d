import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../refusal.js';
import {
  type ContactFieldName,
  type ContactFields,
  type ExtendedField,
  fieldNamesOf,
  valuesOf,
  withoutFields,
} from './contact-fields.js';
import { readValues, storedFieldFor, storedValueFor } from './derived-fields.js';
import { PUBLIC_STRINGS_SET, resolveFieldAlias } from './extended-fields.js';
import { checkedPartialFields } from './field-validation.js';

// Stores and exports of contract version 1 hold some MAPI properties apart from the fields that they mean.

/** What merging changed in one contact: the values of the fields that differ, on each side. */
export interface AliasMerge {
  readonly before: ContactFields;
  readonly after: ContactFields;
}

type Value = string | readonly string[];

const isHeldApart = (field: ContactFieldName): boolean =>
  field.startsWith('x:') && storedFieldFor(resolveFieldAlias(field)) !== field;

function checkedField(field: ContactFieldName, value: Value): ContactFields | undefined {
  try {
    return checkedPartialFields({ [field]: value });
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The fields with `value` in `alias` too. Undefined if that has another value, or cannot hold this one. */
function withValue(fields: ContactFields, alias: ContactFieldName, value: Value): ContactFields | undefined {
  const [field, stored] = [storedFieldFor(alias), storedValueFor(alias, value)];
  if (field === undefined || stored === undefined) return undefined;
  if (typeof stored === 'string' && fields[field] !== undefined)
    return stored.trim() === '' || readValues(fields, alias)[0] === value ? fields : undefined;
  const own = valuesOf(fields, field);
  const whole = typeof stored === 'string' ? stored : [...own, ...stored.filter((one) => !own.includes(one))];
  const checked = checkedField(field, whole);
  return checked && { ...fields, ...checked };
}

/** Keeps a value as a property of the set PublicStrings, with a name such as `Superseded HomeCity`. */
function withSuperseded(fields: ContactFields, property: ContactFieldName, value: Value): ContactFields {
  const alias = resolveFieldAlias(property);
  const type = property.split(':')[1] ?? '';
  const first: ExtendedField = `x:${type}:${PUBLIC_STRINGS_SET}:Superseded ${storedFieldFor(alias) ?? alias}`;
  let name = first;
  for (let count = 2; fields[name] !== undefined && !isDeepStrictEqual(fields[name], value); count++)
    name = `${first} ${count}`;
  return { ...fields, [name]: value };
}

/**
 * Moves each such property into its field, and joins two lists. Where two texts differ the field keeps its own, and the
 * property's is kept as superseded. Returns the same object if there is nothing to move.
 */
export function withAliasesMerged(contactFields: ContactFields): ContactFields {
  const properties = fieldNamesOf(contactFields).filter(isHeldApart);
  if (properties.length === 0) return contactFields;
  return properties.reduce(
    (fields, property) => {
      const value = contactFields[property] ?? '';
      return withValue(fields, resolveFieldAlias(property), value) ?? withSuperseded(fields, property, value);
    },
    withoutFields(contactFields, properties),
  );
}

/** The fields as they were before a merge. Undefined if one that it wrote has changed since. */
export function withMergeUndone(
  contactFields: ContactFields,
  { before, after }: AliasMerge,
): ContactFields | undefined {
  const written = fieldNamesOf(after);
  return written.every((field) => isDeepStrictEqual(contactFields[field], after[field]))
    ? { ...withoutFields(contactFields, written), ...before }
    : undefined;
}
