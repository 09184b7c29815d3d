import { attributeOf, type XmlElement } from '../../xml/element.js';
import { NS, prefixOf } from '../../xml/namespaces.js';
import { contentXml } from '../../xml/serialize.js';
import { rememberOrder } from '../contract/order.js';
import type { ComplexType, SchemaType, SimpleType } from '../contract/schema-model.js';

export function simpleValue(text: string, { primitive }: SimpleType): string | number | boolean {
  if (primitive === 'number') return Number(text);
  return primitive === 'boolean' ? /^\s*(true|1)\s*$/.test(text) : text;
}

/** The reverse of ElementWriter, for replies. It passes over what our XSDs lack, of which Exchange sends much. */
export function readElement(element: XmlElement, type: SchemaType): unknown {
  if (type.kind === 'simple')
    return type.primitive === 'xml'
      ? contentXml(element, element.namespace === NS.r ? [NS.r] : [])
      : simpleValue(element.text, type);
  const fields: Record<string, unknown> = {};
  for (const field of type.fields) {
    if (field.isContent) {
      fields[field.name] = readElement(element, field.type);
      continue;
    }
    const text = field.isAttribute ? attributeOf(element, field.name) : undefined;
    if (text !== undefined && field.type.kind === 'simple') fields[field.name] = simpleValue(text, field.type);
    if (field.isAttribute) continue;
    const values = element.children
      .filter(({ name, namespace }) => name === field.name && prefixOf(namespace) === field.prefix)
      .map((child) => readElement(child, field.type));
    if (values.length > 0) fields[field.name] = field.repeated ? values : values[0];
  }
  return inOrderOf(element, type, fields);
}

export function inOrderOf(element: XmlElement, type: ComplexType, fields: object): object {
  return type.fields.some(({ inRepeatingChoice: alternates }) => alternates)
    ? rememberOrder(
        fields,
        element.children.map(({ name }) => name),
      )
    : fields;
}
