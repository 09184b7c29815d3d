import { type ContactFieldName, type ContactFields, fieldNamesOf } from '../../../../domain/book/contact-fields.js';
import { isExtendedField } from '../../../../domain/book/extended-fields.js';
import { extendedField, extendedFieldUri } from '../../../../formats/contract/extended-field-uri.js';
import type { ExtendedPropertyType, PathToExtendedFieldType } from '../../../../formats/contract/types.generated.js';

/** The extended properties that a request asks for, without duplicates, which would multiply the size of the reply. */
export type RequestedProperties = ReadonlyMap<
  ContactFieldName,
  { readonly path: PathToExtendedFieldType; readonly position: number }
>;

export const NO_PROPERTIES: RequestedProperties = new Map();

export function requestedProperties(paths: readonly PathToExtendedFieldType[] = []): RequestedProperties {
  const asked = new Map<ContactFieldName, { path: PathToExtendedFieldType; position: number }>();
  for (const [position, path] of paths.entries()) {
    const field = extendedField(path);
    if (field && !asked.has(field)) asked.set(field, { path, position });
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
  const values = fieldNamesOf(fields)
    .flatMap((field) => {
      const property = asked.get(field);
      return property ? [{ ...property, value: fields[field] ?? '' }] : [];
    })
    .sort((left, right) => left.position - right.position)
    .map(({ path, value }) => ({
      ExtendedFieldURI: path,
      ...(typeof value === 'string' ? { Value: value } : { Values: { Value: [...value] } }),
    }));
  return values.length > 0 ? values : undefined;
}

/** Every extended property that the card has. Nothing if it has none. */
export function allPropertyValues(contactFields: ContactFields): ExtendedPropertyType[] | undefined {
  const paths = fieldNamesOf(contactFields).filter(isExtendedField).sort().map(extendedFieldUri);
  return propertyValues(requestedProperties(paths), () => contactFields);
}
