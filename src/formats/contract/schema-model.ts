import { parseXml } from '../../xml/document.js';
import { attributeOf, childNamed, childrenNamed, type XmlElement } from '../../xml/element.js';
import { NS, prefixOf } from '../../xml/namespaces.js';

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
  /** The base type's fields come first, and elements are in schema order. */
  readonly fields: readonly Field[];
}

export type SchemaType = SimpleType | ComplexType;

/** An element or an attribute. */
export interface Field {
  readonly name: string;
  readonly prefix: string;
  readonly isAttribute: boolean;
  /** Stands for the content of an element that has attributes too. Its name is `$value` for text, and `$xml` for XML. */
  readonly isContent?: boolean;
  /** Elements of a repeating choice may come in any order. */
  readonly inRepeatingChoice?: boolean;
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
  'xs:anyURI': 'string',
  'xs:base64Binary': 'string',
};

const ANY_XML: SimpleType = { kind: 'simple', primitive: 'xml', values: [] };

function contentField(type: SimpleType): Field {
  const name = type.primitive === 'xml' ? '$xml' : '$value';
  const [optional, documentation] = [type.primitive === 'xml', 'The content of the element.'];
  return { name, prefix: '', isAttribute: false, isContent: true, optional, repeated: false, documentation, type };
}

const isRepeated = (node: XmlElement): boolean => (attributeOf(node, 'maxOccurs') ?? '1') !== '1';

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
    const element = this.elements.get(qualifiedName) ?? this.field(node, qualifiedName.split(':')[0] ?? '');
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
    const holdsXml = childNamed(childNamed(node, NS.xs, 'sequence'), NS.xs, 'any') !== undefined;
    const derivation = (
      childNamed(node, NS.xs, 'simpleContent') ??
      childNamed(node, NS.xs, 'complexContent') ??
      node
    ).children.find((child) => child.name === 'restriction' || child.name === 'extension');
    const base = holdsXml ? ANY_XML : derivation && this.typeNamed(attributeOf(derivation, 'base') ?? '');
    // Text whose attributes are all optional and have no default counts as plain text, since we read none of those.
    const hasAttributes = childrenNamed(derivation ?? node, NS.xs, 'attribute').some(
      (attribute) => attributeOf(attribute, 'use') === 'required' || attributeOf(attribute, 'default') !== undefined,
    );
    if (base?.kind === 'simple' && !hasAttributes) {
      const values = childrenNamed(derivation, NS.xs, 'enumeration').map((value) => attributeOf(value, 'value') ?? '');
      const simple = { ...base, name, values };
      this.types.set(`${prefix}:${name}`, simple);
      return simple;
    }
    const fields = base?.kind === 'simple' ? [contentField(base)] : [...(base?.fields ?? [])];
    const complex: ComplexType = { kind: 'complex', name, fields };
    // Registered before its fields are read, so that a type may contain itself.
    this.types.set(`${prefix}:${name}`, complex);
    fields.push(...this.fieldsIn(derivation ?? node, prefix));
    return complex;
  }

  private fieldsIn(parent: XmlElement, prefix: string, choice?: XmlElement): Field[] {
    return parent.children.flatMap((node) => {
      if (node.name === 'element' || node.name === 'attribute') return [this.field(node, prefix, choice)];
      if (node.name === 'sequence') return this.fieldsIn(node, prefix, choice);
      if (node.name === 'choice') return this.fieldsIn(node, prefix, node);
      if (['annotation', 'anyAttribute', 'any'].includes(node.name)) return [];
      throw new Error(`The schema model does not read xs:${node.name}.`);
    });
  }

  private field(node: XmlElement, prefix: string, choice?: XmlElement): Field {
    const alternates = choice !== undefined && isRepeated(choice);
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
        : choice !== undefined || attributeOf(node, 'minOccurs') === '0',
      repeated: alternates || isRepeated(node),
      inRepeatingChoice: alternates,
      documentation: childNamed(childNamed(node, NS.xs, 'annotation'), NS.xs, 'documentation')?.text ?? '',
      type:
        referred?.type ??
        (anonymous ? this.define(anonymous, prefix, name) : this.typeNamed(attributeOf(node, 'type') ?? '')),
    };
  }
}
