import { parseXml } from '../xml/document.js';
import { attributeOf, childNamed, childrenNamed, type XmlElement } from '../xml/element.js';
import { NS, prefixOf } from './namespaces.js';

export interface SimpleType {
  readonly kind: 'simple';
  /** Absent for a type built into XSD. */
  readonly name?: string;
  /** `xml` is any content, as its text. */
  readonly primitive: 'string' | 'number' | 'boolean' | 'xml';
  readonly values: readonly string[];
}

export interface ComplexType {
  readonly kind: 'complex';
  readonly name: string;
  /** Those of its base type first, and elements in the order of the wire. */
  readonly fields: readonly Field[];
}

export type SchemaType = SimpleType | ComplexType;

/** An element or an attribute. */
export interface Field {
  readonly name: string;
  readonly prefix: string;
  readonly isAttribute: boolean;
  readonly optional: boolean;
  readonly repeated: boolean;
  readonly documentation: string;
  readonly type: SchemaType;
}

const PRIMITIVES: Readonly<Record<string, SimpleType['primitive']>> = {
  'xs:boolean': 'boolean',
  'xs:int': 'number',
  'xs:long': 'number',
  'xs:string': 'string',
  'xs:dateTime': 'string',
  'xs:language': 'string',
};

/**
 * Our XSDs as data, for the type generator and the reply writer. It reads the part of XSD that they use, and relies
 * on each namespace having its usual prefix.
 */
export class SchemaModel {
  /** The global elements, by qualified name. */
  readonly elements = new Map<string, Field>();
  /** The named types, by qualified name. */
  readonly types = new Map<string, SchemaType>();
  private readonly declarations = new Map<string, XmlElement>();
  private readonly definitions = new Map<string, XmlElement>();

  constructor(xsdTexts: Iterable<string>) {
    const globals = [...xsdTexts].map(parseXml).flatMap((schema) => {
      const prefix = prefixOf(attributeOf(schema, 'targetNamespace') ?? '') ?? '';
      return schema.children.map((node) => ({ node, prefix, key: `${prefix}:${attributeOf(node, 'name') ?? ''}` }));
    });
    for (const { node, key } of globals) if (node.name.endsWith('Type')) this.definitions.set(key, node);
    for (const { node, key } of globals) if (node.name === 'element') this.declarations.set(key, node);
    for (const key of this.declarations.keys()) this.element(key);
  }

  element(qualifiedName: string): Field {
    const node = this.declarations.get(qualifiedName);
    if (!node) throw new Error(`The schema has no element ${qualifiedName}.`);
    const element = this.elements.get(qualifiedName) ?? this.field(node, qualifiedName.split(':')[0] ?? '', false);
    this.elements.set(qualifiedName, element);
    return element;
  }

  private typeNamed(key: string): SchemaType {
    const primitive = PRIMITIVES[key];
    if (primitive) return { kind: 'simple', primitive, values: [] };
    const definition = this.definitions.get(key);
    if (!definition) throw new Error(`The schema uses the type ${key}, which it does not define.`);
    const [prefix = '', name = ''] = key.split(':');
    return this.types.get(key) ?? this.define(definition, prefix, name);
  }

  private define(node: XmlElement, prefix: string, name: string): SchemaType {
    if (childNamed(childNamed(node, NS.xs, 'sequence'), NS.xs, 'any'))
      return { kind: 'simple', primitive: 'xml', values: [] };
    const derivation = (
      childNamed(node, NS.xs, 'simpleContent') ??
      childNamed(node, NS.xs, 'complexContent') ??
      node
    ).children.find((child) => child.name === 'restriction' || child.name === 'extension');
    const base = derivation && this.typeNamed(attributeOf(derivation, 'base') ?? '');
    if (base?.kind === 'simple') {
      const values = childrenNamed(derivation, NS.xs, 'enumeration').map((value) => attributeOf(value, 'value') ?? '');
      const simple = { ...base, name, values };
      this.types.set(`${prefix}:${name}`, simple);
      return simple;
    }
    const fields = [...(base?.fields ?? [])];
    const complex: ComplexType = { kind: 'complex', name, fields };
    // Registered before its fields are read, so that a type may contain itself.
    this.types.set(`${prefix}:${name}`, complex);
    fields.push(...this.fieldsIn(derivation ?? node, prefix, false));
    return complex;
  }

  private fieldsIn(parent: XmlElement, prefix: string, inChoice: boolean): Field[] {
    return parent.children.flatMap((node) => {
      if (node.name === 'element' || node.name === 'attribute') return [this.field(node, prefix, inChoice)];
      if (node.name === 'sequence') return this.fieldsIn(node, prefix, inChoice);
      if (node.name === 'choice') return this.fieldsIn(node, prefix, true);
      if (node.name === 'annotation' || node.name === 'anyAttribute') return [];
      throw new Error(`The schema model does not read xs:${node.name}.`);
    });
  }

  private field(node: XmlElement, prefix: string, inChoice: boolean): Field {
    const reference = attributeOf(node, 'ref');
    const referred = reference === undefined ? undefined : this.element(reference);
    const name = referred?.name ?? attributeOf(node, 'name') ?? '';
    const isAttribute = node.name === 'attribute';
    const anonymous = childNamed(node, NS.xs, 'complexType');
    return {
      name,
      prefix: referred?.prefix ?? prefix,
      isAttribute,
      optional: isAttribute
        ? attributeOf(node, 'use') !== 'required'
        : inChoice || attributeOf(node, 'minOccurs') === '0',
      repeated: (attributeOf(node, 'maxOccurs') ?? '1') !== '1',
      documentation: childNamed(childNamed(node, NS.xs, 'annotation'), NS.xs, 'documentation')?.text ?? '',
      type:
        referred?.type ??
        (anonymous ? this.define(anonymous, prefix, name) : this.typeNamed(attributeOf(node, 'type') ?? '')),
    };
  }
}
