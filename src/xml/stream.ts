import { SaxesParser, type SaxesTagNS } from 'saxes';
import type { XmlAttribute, XmlElement } from './element.js';
import { overLimit, XmlProblem } from './problem.js';

export const STREAM_LIMITS = { depth: 100, itemCharacters: 2 ** 25, itemElements: 500_000 };

export interface StreamedElement extends XmlElement {
  readonly line: number;
  readonly children: readonly StreamedElement[];
}

/** An element with all its content, and its ancestors, which have only their attributes. */
export interface Item {
  readonly element: StreamedElement;
  readonly ancestors: readonly StreamedElement[];
}

/**
 * Decides how to read an element. `enter` asks again for each child, `keep` emits it whole as an item, and `note` emits
 * only its start tag. An entered element with no children is emitted too.
 */
export type Choose = (element: StreamedElement, ancestors: readonly StreamedElement[]) => 'enter' | 'keep' | 'note';

interface OpenElement extends StreamedElement {
  text: string;
  readonly children: OpenElement[];
}

const XMLNS = 'http://www.w3.org/2000/xmlns/';

/**
 * V8 gives an instance of a subclass room for more properties. With our handlers added, a plain SaxesParser becomes a
 * hash table, and parses three times slower.
 */
class Parser extends SaxesParser<{ xmlns: true }> {}

/** Reads XML of any size, holding one item at a time. */
export class XmlStream {
  private readonly parser = new Parser({ xmlns: true });
  private readonly open: OpenElement[] = [];
  private items: Item[] = [];
  /** The depth and kind of the item that is being read. */
  private currentItem: { depth: number; keep: boolean; elements: number } | undefined;
  /** The entered elements that have turned out to have children. */
  private readonly entered = new WeakSet<OpenElement>();
  /** Of the tag that is being read. Listing the keys of saxes's own table would take a third of the time of parsing. */
  private attributeNames: string[] = [];
  private itemStart = 0;
  private tagLine = 1;
  private started = false;

  constructor(private readonly choose: Choose) {
    const { parser } = this;
    const addText = (text: string): void => {
      const element = this.open.at(-1);
      if (element && this.currentItem?.keep) element.text += text;
    };
    parser.on('opentagstart', () => (this.tagLine = parser.line - Number(parser.column === 0)));
    parser.on('attribute', ({ name }) => this.attributeNames.push(name));
    parser.on('opentag', (tag) => this.openTag(tag));
    parser.on('closetag', () => this.closeTag());
    parser.on('text', addText);
    parser.on('cdata', addText);
    parser.on('doctype', () => this.fail('A DOCTYPE is not allowed.'));
    parser.on('error', ({ message }) =>
      this.fail(`The XML is not well-formed: ${message.replace(/^\d+:\d+: /, '').replace(/\.?$/, '.')}`),
    );
  }

  /** Returns the items that this text completes. */
  write(text: string): Item[] {
    // People leave blank lines before the declaration. Blanking it keeps the lines' numbers.
    this.parser.write(
      this.started ? text : text.replace(/^(\s*)<\?xml\s[^>]*\?>/, (found) => found.replace(/[^\r\n]/g, ' ')),
    );
    this.started = true;
    if (this.parser.position - this.itemStart > STREAM_LIMITS.itemCharacters)
      this.overLimit(`${STREAM_LIMITS.itemCharacters} characters`);
    const { items } = this;
    this.items = [];
    return items;
  }

  end(): void {
    const unclosed = this.open.at(-1);
    if (unclosed) this.fail(`The file is cut off: it ends inside <${unclosed.name}>.`);
    this.parser.close();
  }

  private openTag(tag: SaxesTagNS): void {
    const { open, currentItem } = this;
    if (open.length >= STREAM_LIMITS.depth)
      this.fail(`Elements are nested more than ${STREAM_LIMITS.depth} levels deep.`);
    const attributes: XmlAttribute[] = [];
    for (const attributeName of this.attributeNames) {
      const found = tag.attributes[attributeName];
      if (found && found.uri !== XMLNS)
        attributes.push({ namespace: found.uri, prefix: found.prefix, name: found.local, value: found.value });
    }
    this.attributeNames = [];
    const parent = open.at(-1);
    const { uri: namespace, prefix, local: name, ns: declarations } = tag;
    const element = {
      namespace,
      prefix,
      name,
      attributes,
      declarations,
      children: [],
      text: '',
      textBefore: parent?.text.length ?? 0,
      line: this.tagLine,
    };
    if (currentItem?.keep) {
      if (++currentItem.elements > STREAM_LIMITS.itemElements) this.overLimit(`${STREAM_LIMITS.itemElements} elements`);
      parent?.children.push(element);
    } else if (!currentItem) {
      if (parent) this.entered.add(parent);
      const choice = this.choose(element, open);
      if (choice !== 'enter') this.currentItem = { depth: open.length, keep: choice === 'keep', elements: 0 };
    }
    open.push(element);
  }

  private closeTag(): void {
    const element = this.open.pop();
    if (element && this.currentItem?.depth === this.open.length) {
      this.items.push({ element, ancestors: [...this.open] });
      this.currentItem = undefined;
    } else if (element && !this.currentItem && !this.entered.has(element))
      this.items.push({ element, ancestors: [...this.open] });
    if (!this.currentItem?.keep) this.itemStart = this.parser.position;
  }

  private overLimit(limit: string): never {
    throw overLimit(`One item has more than ${limit}.`, { line: this.parser.line, position: this.parser.column });
  }

  private fail(reason: string): never {
    throw new XmlProblem(reason, { line: this.parser.line, position: this.parser.column });
  }
}

/** Parses XML that may have any number of elements and text at its top, as the content of the element returned. */
export function parseFragment(xml: string): StreamedElement {
  const stream = new XmlStream(() => 'keep');
  const [item] = stream.write(`<fragment>${xml}</fragment>`);
  stream.end();
  if (!item) throw new XmlProblem('The XML is not well-formed.');
  return item.element;
}
