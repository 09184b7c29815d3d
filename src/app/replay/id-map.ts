import { XmlEditor } from '../../xml/editor.js';
import { attributeOf, elementsOf, isNamed, type XmlAttribute, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';

/** The value of an element that a server chooses freely, and that later requests hand back. */
export function idOf(element: XmlElement): string | undefined {
  return /(?<!Distinguished.*)Id$/.test(element.name) ? attributeOf(element, 'Id') : undefined;
}

/** Whether its text is such a value. */
export function holdsToken({ name }: XmlElement): boolean {
  return /^(Stamp|SyncState|Watermark|PreviousWatermark|SubscriptionId)$/.test(name);
}

/** Whether its text is the Token that stands for a whole reply. */
export const holdsReplyToken = (element: XmlElement): boolean => isNamed(element, NS.u, 'Token');

/** The attribute in which it names an endpoint. */
export function endpointOf(element: XmlElement): XmlAttribute | undefined {
  const names = isNamed(element, NS.u, 'Endpoint') ? ['Id'] : ['EndpointId', 'preferredEndpointId'];
  return element.attributes.find(({ namespace, name }) => !namespace && names.includes(name));
}

/** Whether the server may have made this id of an endpoint. Any other is the client's choice, and the same in every run. */
export const isUuid = (id: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(id);

/** One change key may be that of several items, so it is known by its item too. */
const versionOf = (element: XmlElement): string => JSON.stringify([idOf(element), attributeOf(element, 'ChangeKey')]);

/** Pairs the ids in fixtures with those of the server at hand, one to one. */
export class IdMap {
  private readonly actualOf = new Map<string, string>();
  private readonly expectedOf = new Map<string, string>();
  private readonly actualKeyOf = new Map<string, string>();
  private readonly expectedKeyOf = new Map<string, string>();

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

  /** UpdateItem hands change keys back. Servers differ in when they change one, so the latest pair counts and none clashes. */
  bindChangeKeys(expected: XmlElement, actual: XmlElement): void {
    const [expectedKey, actualKey] = [attributeOf(expected, 'ChangeKey'), attributeOf(actual, 'ChangeKey')];
    if (expectedKey === undefined || actualKey === undefined) return;
    this.actualKeyOf.set(versionOf(expected), actualKey);
    this.expectedKeyOf.set(versionOf(actual), expectedKey);
  }

  /** A Token follows from the times in its reply, so two that were equal in one run may differ in the next. */
  bindReplyTokens(expected: string, actual: string): void {
    this.actualKeyOf.set(expected, actual);
    this.expectedKeyOf.set(actual, expected);
  }

  unpairedIn(root: XmlElement): string[] {
    return [...elementsOf(root)].flatMap((element) => idOf(element) ?? []).filter((id) => !this.actualOf.has(id));
  }

  /** A request, with the server's ids. */
  toActual(text: string): string {
    return rewriteIds(text, this.actualKeyOf, (id) => this.actualOf.get(id));
  }

  /** A reply, with the fixtures' ids. One that is new to them stands for itself from now on. */
  toExpected(text: string): string {
    return rewriteIds(text, this.expectedKeyOf, (id, ofEndpoint) => {
      if (ofEndpoint && !isUuid(id)) return undefined;
      if (!this.expectedOf.has(id)) this.bind(id, id);
      return this.expectedOf.get(id);
    });
  }
}

function rewriteIds(
  text: string,
  keys: ReadonlyMap<string, string>,
  replacement: (id: string, ofEndpoint?: boolean) => string | undefined,
): string {
  const textFor = (element: XmlElement): string | undefined => {
    if (element.text === '') return undefined;
    if (holdsReplyToken(element)) return keys.get(element.text.trim());
    if (isNamed(element, NS.u, 'EndpointId')) return replacement(element.text, true);
    return holdsToken(element) ? replacement(element.text) : undefined;
  };
  const editor = new XmlEditor(text);
  for (const element of editor.elements()) {
    const token = textFor(element);
    if (token !== undefined) editor.setText(element, token);
    const changeKey = keys.get(versionOf(element));
    if (changeKey !== undefined) editor.setAttribute(element, 'ChangeKey', changeKey);
    const id = idOf(element);
    const value = id === undefined ? undefined : replacement(id);
    if (value !== undefined) editor.setAttribute(element, 'Id', value);
    const endpoint = endpointOf(element);
    const endpointId = endpoint && replacement(endpoint.value, true);
    if (endpoint && endpointId !== undefined) editor.setAttribute(element, endpoint.name, endpointId);
  }
  return editor.toString();
}
