import { type ContactFieldName, type ContactFields, fieldNamesOf } from '../../../../domain/book/contact-fields.js';
import { DERIVED_FIELDS, readValues } from '../../../../domain/book/derived-fields.js';
import { isExtendedField } from '../../../../domain/book/extended-fields.js';
import { extendedField, extendedFieldUri, withCanonicalTag } from '../../../../formats/contract/extended-field-uri.js';
import type { ExtendedPropertyType, PathToExtendedFieldType } from '../../../../formats/contract/types.generated.js';
import type { ContractVersion } from '../../../../formats/contract/versions.js';

interface RequestedProperty {
  readonly path: PathToExtendedFieldType;
  readonly position: number;
}

/**
 * The extended properties that a request asks for, without duplicates, which would multiply the size of the reply. Each
 * is there under its field, and also under the name that it has where it is held apart from that field.
 */
export type RequestedProperties = ReadonlyMap<ContactFieldName, RequestedProperty>;

export const NO_PROPERTIES: RequestedProperties = new Map();

export function requestedProperties(
  paths: readonly PathToExtendedFieldType[] = [],
  version?: ContractVersion,
): RequestedProperties {
  const asked = new Map<ContactFieldName, RequestedProperty>();
  for (const [position, path] of paths.entries()) {
    const property = { path: version === 1 ? path : withCanonicalTag(path), position };
    for (const field of [extendedField(path, version), extendedField(path, 1)])
      if (field && !asked.has(field)) asked.set(field, property);
  }
  return asked;
}

/** The requested properties that the contact has, in the order of the request. Undefined if it has none. */
export function propertyValues(
  asked: RequestedProperties,
  contactFields: () => ContactFields,
): ExtendedPropertyType[] | undefined {
  if (asked.size === 0) return undefined;
  const fields = contactFields();
  const found = new Map<RequestedProperty, string | readonly string[]>();
  for (const field of [...fieldNamesOf(fields), ...DERIVED_FIELDS]) {
    const property = asked.get(field);
    const value = property && (fields[field] ?? readValues(fields, field)[0]);
    if (property && value !== undefined) found.set(property, value);
  }
  const values = [...found]
    .sort(([left], [right]) => left.position - right.position)
    .map(([{ path }, value]) => ({
      ExtendedFieldURI: path,
      ...(typeof value === 'string' ? { Value: value } : { Values: { Value: [...value] } }),
    }));
  return values.length > 0 ? values : undefined;
}

/** Every extended property that is stored with the contact. Undefined if it has none. */
export function allPropertyValues(contactFields: ContactFields): ExtendedPropertyType[] | undefined {
  const paths = fieldNamesOf(contactFields).filter(isExtendedField).sort().map(extendedFieldUri);
  return propertyValues(requestedProperties(paths, 1), () => contactFields);
}
