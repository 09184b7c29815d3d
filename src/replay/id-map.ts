import { XmlEditor } from '../xml/editor.js';
import { attributeOf, elementsOf, type XmlElement } from '../xml/element.js';

/** The value of an element that a server chooses freely, and that later requests hand back. */
export function idOf(element: XmlElement): string | undefined {
  return /(?<!Distinguished.*)Id$/.test(element.name) ? attributeOf(element, 'Id') : undefined;
}

/** Whether its text is such a value. */
export function holdsToken({ name }: XmlElement): boolean {
  return /^(Stamp|SyncState|Watermark|PreviousWatermark|SubscriptionId)$/.test(name);
}

/** Pairs the ids in fixtures with those of the server at hand, one to one. */
export class IdMap {
  private readonly actualOf = new Map<string, string>();
  private readonly expectedOf = new Map<string, string>();

  /** Returns why the two cannot be the same item, if either is paired otherwise. */
  bind(expected: string, actual: string): string | undefined {
    const known = this.expectedOf.get(actual);
    if (known === expected) return undefined;
    if (known !== undefined) return `the id that the fixtures call "${known}"`;
    if (this.actualOf.has(expected)) return `the id of another item, "${actual}"`;
    this.actualOf.set(expected, actual);
    this.expectedOf.set(actual, expected);
    return undefined;
  }

  unpairedIn(root: XmlElement): string[] {
    return [...elementsOf(root)].flatMap((element) => idOf(element) ?? []).filter((id) => !this.actualOf.has(id));
  }

  /** A request, with the server's ids. */
  toActual(text: string): string {
    return rewriteIds(text, (id) => this.actualOf.get(id));
  }

  /** A reply, with the fixtures' ids. One that is new to them stands for itself from now on. */
  toExpected(text: string): string {
    return rewriteIds(text, (id) => {
      if (!this.expectedOf.has(id)) this.bind(id, id);
      return this.expectedOf.get(id);
    });
  }
}

function rewriteIds(text: string, replacement: (id: string) => string | undefined): string {
  const editor = new XmlEditor(text);
  for (const element of editor.elements()) {
    const token = holdsToken(element) && element.text !== '' ? replacement(element.text) : undefined;
    if (token !== undefined) editor.setText(element, token);
    const id = idOf(element);
    const value = id === undefined ? undefined : replacement(id);
    if (value !== undefined) editor.setAttribute(element, 'Id', value);
  }
  return editor.toString();
}
