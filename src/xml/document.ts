import { qualifiedName, type XmlElement } from './element.js';
import { firstError, type Library, libxml2, withPathForFirstErrorOnly } from './libxml2.js';
import { overLimit, placeAt, XmlProblem } from './problem.js';
import { spansOf } from './spans.js';

/** libxml2 itself stops just past this depth. */
export const MAX_NESTING_DEPTH = 250;

const MAX_NAMESPACE_LENGTH = 512;

export interface XmlLimits {
  readonly maxDepth: number;
  /** Counts elements and attributes. */
  readonly maxNodes: number;
}

const DECLARATION = /^\s*<\?xml(?:\s+(?:version|encoding|standalone)\s*=\s*(?:"[^"<>]*"|'[^'<>]*'))+\s*\?>/;
const BYTE_ORDER_MARK = /\uFEFF|&#(?:x0*feff|0*65279);/i;
const PROLOG_ITEM = /\s+|<!--[^]*?-->|<\?[^]*?\?>/y;

/** A parsed document. It holds WebAssembly memory until it is disposed of; its `root` stays usable after that. */
export class XmlDocument {
  readonly root: XmlElement;
  /** Of elements and attributes. */
  nodeCount = 0;
  private readonly hasByteOrderMark: boolean;
  private readonly namespaces = new Map<string, string>();
  private readonly natives = new Map<XmlElement, Library.XmlElement>();

  private constructor(
    readonly text: string,
    private readonly native: Library.XmlDocument,
    private readonly limits: XmlLimits,
  ) {
    this.hasByteOrderMark = BYTE_ORDER_MARK.test(text);
    this.root = this.copy(native.root, 1);
  }

  /** Throws an XmlProblem for text that is not well-formed, has a DOCTYPE or is nested too deep. */
  static parse(source: string, limits: XmlLimits = { maxDepth: MAX_NESTING_DEPTH, maxNodes: Infinity }): XmlDocument {
    const text = withoutDeclaration(source);
    refuseDoctype(text);
    const native = parseNatively(text, limits.maxDepth);
    try {
      return new XmlDocument(text, native, limits);
    } catch (error) {
      native.dispose();
      throw error;
    }
  }

  /** Throws an XmlProblem for the first thing in the element that the schema does not allow. */
  validate(element: XmlElement, validator: Library.XsdValidator): void {
    const native = this.natives.get(element);
    if (!native) throw new Error('The element belongs to another document.');
    try {
      withPathForFirstErrorOnly(() => validator.validate(native));
    } catch (error) {
      const { message, xpath } = firstError(error);
      throw this.problemAt(this.elementAt(xpath) ?? element, message);
    }
  }

  problemAt(element: XmlElement, reason: string): XmlProblem {
    return new XmlProblem(reason, placeAt(this.text, (spansOf(this.text, this.root).get(element)?.start ?? 0) + 1));
  }

  /** The namespaces in scope at an element, by prefix. The default one has the empty prefix. */
  namespacesAt(element: XmlElement): Readonly<Record<string, string>> {
    return this.natives.get(element)?.namespaces ?? {};
  }

  /** The namespaces that an element itself declares, by prefix. */
  declarationsOn(element: XmlElement): Readonly<Record<string, string>> {
    return this.natives.get(element)?.nsDeclarations ?? {};
  }

  dispose(): void {
    this.native.dispose();
  }

  private copy(native: Library.XmlElement, depth: number, textBefore = 0): XmlElement {
    if (depth > this.limits.maxDepth) throw tooDeep(this.limits.maxDepth);
    const library = libxml2();
    const children: XmlElement[] = [];
    let text = '';
    for (let node: Library.XmlNode | null = native.firstChild; node; node = nextSibling(node)) {
      if (node instanceof library.XmlElement) children.push(this.copy(node, depth + 1, text.length));
      else if (node instanceof library.XmlText) text += this.contentOf(node);
    }
    const attributes = native.attrs.map((attribute) => ({
      namespace: this.namespaceOf(attribute),
      prefix: attribute.prefix,
      name: attribute.name,
      value: this.contentOf(attribute),
    }));
    const element = {
      namespace: this.namespaceOf(native),
      prefix: native.prefix,
      name: native.name,
      attributes,
      children,
      text,
      textBefore,
    };
    this.natives.set(element, native);
    return element;
  }

  /** The binding makes a new string for every node, so one long namespace could fill the heap. */
  private namespaceOf({ namespaceUri }: Library.XmlElement | Library.XmlAttribute): string {
    const { maxNodes } = this.limits;
    if (++this.nodeCount > maxNodes) throw overLimit(`There are more than ${maxNodes} elements and attributes.`);
    if (namespaceUri.length > MAX_NAMESPACE_LENGTH)
      throw overLimit(`A namespace is over ${MAX_NAMESPACE_LENGTH} characters long.`);
    if (!this.namespaces.has(namespaceUri)) this.namespaces.set(namespaceUri, namespaceUri);
    return this.namespaces.get(namespaceUri) ?? namespaceUri;
  }

  /** The binding drops a byte-order mark from the start of any string that it returns. */
  private contentOf(node: Library.XmlNode): string {
    return this.hasByteOrderMark ? (node.eval("concat('.', .)") as string).slice(1) : node.content;
  }

  /** Follows one of libxml2's paths, in which `*` stands for an element in a default namespace. */
  private elementAt(path: string | undefined): XmlElement | undefined {
    let element: XmlElement | undefined = path ? this.root : undefined;
    for (const step of path?.split('/').slice(2) ?? []) {
      const [name, ordinal] = step.split(/[[\]]/);
      const alike = element?.children.filter((child) => name === '*' || qualifiedName(child) === name);
      element = alike?.[Number(ordinal ?? 1) - 1] ?? element;
    }
    return element;
  }
}

/** Decoded text has no use for its declaration. Blanking it keeps every line and column where it was. */
export function withoutDeclaration(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(DECLARATION, (found) => found.replace(/[^\n]/g, ' '));
}

/** Parses a document that needs no validation. */
export function parseXml(text: string): XmlElement {
  const document = XmlDocument.parse(text);
  document.dispose();
  return document.root;
}

/** The binding gives a processing instruction no `next`, though libxml2 links it like any other node. */
function nextSibling(node: Library.XmlNode): Library.XmlNode | null {
  const { XmlTreeNode } = libxml2();
  return node instanceof XmlTreeNode ? node.next : Reflect.get(XmlTreeNode.prototype, 'next', node);
}

/** Runs before the parser, so that no entity is ever declared, let alone expanded or fetched. */
function refuseDoctype(text: string): void {
  let offset = text.startsWith('\uFEFF') ? 1 : 0;
  for (PROLOG_ITEM.lastIndex = offset; PROLOG_ITEM.test(text);) offset = PROLOG_ITEM.lastIndex;
  if (text.startsWith('<!DOCTYPE', offset)) throw new XmlProblem('A DOCTYPE is not allowed.', placeAt(text, offset));
  if (offset === text.length) throw new XmlProblem('The document is empty.');
}

function tooDeep(maxDepth: number): XmlProblem {
  return overLimit(`Elements are nested more than ${maxDepth} levels deep.`);
}

function parseNatively(text: string, maxDepth: number): Library.XmlDocument {
  const { XmlDocument: NativeDocument, ParseOption } = libxml2();
  const option: Library.ParseOption =
    ParseOption.XML_PARSE_IGNORE_ENC | ParseOption.XML_PARSE_NOCDATA | ParseOption.XML_PARSE_NO_XXE;
  try {
    return withPathForFirstErrorOnly(() => NativeDocument.fromBuffer(Buffer.from(text), { option }));
  } catch (error) {
    const { message, line, col } = firstError(error);
    if (message.startsWith('Excessive depth')) throw tooDeep(maxDepth);
    throw new XmlProblem(message, { line: line || 1, position: col || 1 });
  }
}
