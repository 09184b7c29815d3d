import { parseXml } from './document.js';
import { elementsOf, qualifiedName, type XmlElement } from './element.js';
import { escapeXml } from './escape.js';
import { applyEdits, type Edit, type Span, spansOf } from './spans.js';

const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;

/** Changes parts of a document and leaves the rest as it was written: prefixes, comments and layout. */
export class XmlEditor {
  readonly root: XmlElement;
  private readonly spans: Map<XmlElement, Span>;
  private readonly edits: Edit[] = [];

  constructor(private readonly text: string) {
    this.root = parseXml(text);
    this.spans = spansOf(text, this.root);
  }

  /** Takes its line with it, if it has one to itself. */
  remove(element: XmlElement): void {
    const { start, end } = this.span(element);
    const indent = /\r?\n[ \t]*$/.exec(this.text.slice(Math.max(0, start - 200), start))?.[0] ?? '';
    this.edits.push({ start: start - indent.length, end, text: '' });
  }

  /** The element must have an end tag. */
  setText(element: XmlElement, text: string): void {
    this.setContent(element, escapeXml(text));
  }

  /** Like `setText`, for content that is already XML. */
  setContent(element: XmlElement, xml: string): void {
    const { contentStart, contentEnd } = this.span(element);
    this.edits.push({ start: contentStart, end: contentEnd, text: xml });
  }

  /** The element must have the attribute. */
  setAttribute(element: XmlElement, name: string, value: string): void {
    const { start, contentStart } = this.span(element);
    for (const { 0: found, 1: foundName, index } of this.text.slice(start, contentStart).matchAll(ATTRIBUTE)) {
      if (foundName !== name) continue;
      this.edits.push({
        start: start + index,
        end: start + index + found.length,
        text: `${name}="${escapeXml(value)}"`,
      });
    }
  }

  /** Its children stay in their own namespaces. */
  setNamespace(element: XmlElement, namespace: string): void {
    const { start, contentEnd, end } = this.span(element);
    const tag = `moved:${element.name}`;
    const nameEnd = start + 1 + qualifiedName(element).length;
    this.edits.push({ start, end: nameEnd, text: `<${tag} xmlns:moved="${escapeXml(namespace)}"` });
    if (contentEnd < end) this.edits.push({ start: contentEnd, end, text: `</${tag}>` });
  }

  /** Puts the children of some elements at or below `top` in the given orders. What lies between them stays in place. */
  reorder(top: XmlElement, orders: ReadonlyMap<XmlElement, readonly XmlElement[]>): void {
    const textOf = (element: XmlElement): string => {
      const { start, end } = this.span(element);
      let [text, done] = ['', start];
      for (const [index, child] of element.children.entries()) {
        text += this.text.slice(done, this.span(child).start) + textOf(orders.get(element)?.[index] ?? child);
        done = this.span(child).end;
      }
      return text + this.text.slice(done, end);
    };
    this.edits.push({ ...this.span(top), text: textOf(top) });
  }

  /** Puts each child on a line of its own, wherever only white space lies between children. */
  indent(levels = Infinity, element = this.root, depth = 0): void {
    if (depth >= levels || element.children.length === 0 || element.text.trim() !== '') return;
    const { start, contentStart, contentEnd } = this.span(element);
    if (depth === 0 && this.text[start - 1] === '>') this.edits.push({ start, end: start, text: '\n' });
    let gapStart = contentStart;
    const fill = (end: number, level: number): void => {
      if (this.text.slice(gapStart, end).trim() === '')
        this.edits.push({ start: gapStart, end, text: `\n${'  '.repeat(level)}` });
    };
    for (const child of element.children) {
      fill(this.span(child).start, depth + 1);
      this.indent(levels, child, depth + 1);
      gapStart = this.span(child).end;
    }
    fill(contentEnd, depth);
  }

  elements(): Iterable<XmlElement> {
    return elementsOf(this.root);
  }

  toString(): string {
    return applyEdits(this.text, this.edits);
  }

  private span(element: XmlElement): Span {
    const span = this.spans.get(element);
    if (!span) throw new Error('The element belongs to another document.');
    return span;
  }
}
