export interface XmlName {
  /** Empty for a name in no namespace. */
  readonly namespace: string;
  readonly prefix: string;
  readonly name: string;
}

export interface XmlAttribute extends XmlName {
  readonly value: string;
}

/** An element as plain data, which outlives the parser's memory. Comments and processing instructions are gone. */
export interface XmlElement extends XmlName {
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** Its own text and CDATA, joined. */
  readonly text: string;
  /** How much of its parent's text comes before it. */
  readonly textBefore: number;
  /** The namespaces that it declares, by prefix, where the parser keeps them. */
  readonly declarations?: Readonly<Record<string, string>>;
}

export function isNamed(node: XmlName, namespace: string, name: string): boolean {
  return node.name === name && node.namespace === namespace;
}

export function childNamed(parent: XmlElement | undefined, namespace: string, name: string): XmlElement | undefined {
  return parent?.children.find((child) => isNamed(child, namespace, name));
}

export function childrenNamed(parent: XmlElement | undefined, namespace: string, name: string): XmlElement[] {
  return parent?.children.filter((child) => isNamed(child, namespace, name)) ?? [];
}

export function attributeOf(element: XmlElement | undefined, name: string, namespace = ''): string | undefined {
  return element?.attributes.find((attribute) => isNamed(attribute, namespace, name))?.value;
}

export function qualifiedName({ prefix, name }: XmlName): string {
  return prefix ? `${prefix}:${name}` : name;
}

/** The element and all below it, in document order. */
export function* elementsOf(root: XmlElement): Generator<XmlElement> {
  yield root;
  for (const child of root.children) yield* elementsOf(child);
}

/** The text of the first element that has one of the names. */
export function textIn(root: XmlElement, ...names: string[]): string | undefined {
  for (const { name, text } of elementsOf(root)) if (names.includes(name)) return text;
  return undefined;
}
