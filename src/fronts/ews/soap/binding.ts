import type { SchemaType } from '../../../formats/contract/schema-model.js';
import { inOrderOf, simpleValue } from '../../../formats/soap/element-reader.js';
import type { XmlElement } from '../../../xml/element.js';
import { escapeXml } from '../../../xml/escape.js';
import { contentXml } from '../../../xml/serialize.js';

// Prepares XML for node-soap's binder, and converts its result to the generated types.

/** node-soap drops text that is all white space. This mark protects it, and XML cannot hold it, so no caller sends it. */
const BLANK_MARK = '\uFFFF';

const isXml = (type: SchemaType): boolean => type.kind === 'simple' && type.primitive === 'xml';

/**
 * Writes an element without CDATA, comments, prefixes, xsi attributes or embedded XML, each of which node-soap can
 * misread.
 */
export function simplifiedXml({ name, attributes, children, text }: XmlElement, type: SchemaType): string {
  if (isXml(type)) return `<${name}/>`;
  let xml = `<${name}`;
  for (const { namespace, name, value } of attributes) if (!namespace) xml += ` ${name}="${escapeXml(value)}"`;
  xml += '>';
  if (children.length === 0) xml += (text !== '' && text.trim() === '' ? BLANK_MARK : '') + escapeXml(text);
  for (const child of children) {
    const field =
      type.kind === 'complex' && type.fields.find((known) => !known.isAttribute && known.name === child.name);
    if (field) xml += simplifiedXml(child, field.type);
  }
  return `${xml}</${name}>`;
}

/**
 * Corrects node-soap's result by the schema. node-soap keeps attributes apart and as text, binds an empty element as
 * null, misses derived types, and forgets the order of elements that differ in name.
 */
export function toRequestValue(bound: unknown, element: XmlElement, type: SchemaType): unknown {
  const children = (typeof bound === 'object' && bound !== null ? bound : { $value: bound }) as Record<string, unknown>;
  if (type.kind === 'simple') {
    if (isXml(type)) return contentXml(element, []);
    const { $value } = children;
    if (typeof $value === 'number' || typeof $value === 'boolean') return $value;
    return simpleValue(typeof $value === 'string' ? $value.replace(BLANK_MARK, '') : '', type);
  }
  const attributes = (children.attributes ?? {}) as Record<string, unknown>;
  const fields: Record<string, unknown> = {};
  for (const { name, type: fieldType, isAttribute, isContent, repeated } of type.fields) {
    const value = isContent ? bound : (isAttribute ? attributes : children)[name];
    if (isContent || (isAttribute && value !== undefined)) fields[name] = toRequestValue(value, element, fieldType);
    else if (value !== undefined) {
      const values: readonly unknown[] = Array.isArray(value) ? value : [value];
      const items = element.children
        .filter((child) => child.name === name)
        .map((child, index) => toRequestValue(values[index], child, fieldType));
      fields[name] = repeated ? items : items[0];
    }
  }
  return inOrderOf(element, type, fields);
}
