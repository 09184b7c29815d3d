import type { ContactFieldName } from '../../domain/book/contact-fields.js';
import { isExtendedField } from '../../domain/book/extended-fields.js';
import { extendedField } from '../../formats/contract/extended-field-uri.js';
import type { PathToExtendedFieldType } from '../../formats/contract/types.generated.js';
import { attributeOf, childNamed, childrenNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { type PathRules, type SourceValue, stepOf, valuesIn, withoutChildren } from './source-values.js';

const NO_RULES: PathRules = { fields: new Map(), ignored: new Set(), unset: new Map() };

/** Like `valuesIn`, for an element whose children in `namespace` include extended properties of any name. */
export function valuesWithProperties(element: XmlElement, rules: PathRules, namespace: string): SourceValue[] {
  const properties = childrenNamed(element, namespace, 'ExtendedProperty');
  return [...valuesIn(withoutChildren(element, properties), rules), ...properties.flatMap(propertyValues)];
}

/** An empty text is a value here. A property whose name or shape this store cannot hold gets no field. */
function propertyValues(property: XmlElement): SourceValue[] {
  const path = stepOf(property);
  const uri = childNamed(property, NS.t, 'ExtendedFieldURI');
  const field = fieldNamedBy(uri);
  const isArray = attributeOf(uri, 'PropertyType')?.endsWith('Array') === true;
  const content = childNamed(property, NS.t, isArray ? 'Values' : 'Value');
  if (!field || !content) return [{ path, text: '' }];

  const entries = isArray ? childrenNamed(content, NS.t, 'Value') : [content];
  const value = isArray ? { text: '', array: entries.map(({ text }) => text) } : { text: content.text };
  const rest = [
    withoutChildren(property, [content]),
    ...(isArray ? [withoutChildren(content, entries)] : []),
    ...entries.map((entry) => ({ ...entry, text: '' })),
  ];
  const strays = rest.flatMap((element) => valuesIn(element, NO_RULES));
  return [{ path, field, ...value }, ...strays.map((stray) => ({ ...stray, path: `${path}/${stray.path}` }))];
}

function fieldNamedBy(uri: XmlElement | undefined): ContactFieldName | undefined {
  const { PropertyId, ...names } = Object.fromEntries(uri?.attributes.map(({ name, value }) => [name, value]) ?? []);
  const path = { ...names, PropertyId: PropertyId === undefined ? undefined : Number(PropertyId) };
  // The reply is not validated, so the field's spelling is checked instead.
  // It is kept apart from a field that may differ, as in version 1, until the import merges the two.
  const field = extendedField(path as PathToExtendedFieldType, 1);
  return field?.startsWith('x:') && !isExtendedField(field) ? undefined : field;
}
