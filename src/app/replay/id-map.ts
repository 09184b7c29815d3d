import { XmlEditor } from '../../xml/editor.js';
import { attributeOf, elementsOf, isNamed, type XmlAttribute, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';

/** The Id attribute of an element, if it is one that the server generates and later requests send back. */
export function idOf(element: XmlElement): string | undefined {
  return /(?<!Distinguished.*)Id$/.test(element.name) ? attributeOf(element, 'Id') : undefined;
}

/** Whether an element's text is a value that the server generates and later requests send back. */
export function holdsOpaqueValue({ name }: XmlElement): boolean {
  return /^(Stamp|SyncState|Watermark|PreviousWatermark|SubscriptionId)$/.test(name);
}

/** Whether an element is the Token of a long poll, which is a digest of the state in a reply. */
export const holdsStateToken = (element: XmlElement): boolean => isNamed(element, NS.u, 'Token');

/** The attribute of an element that holds the id of a presence endpoint. */
export function endpointIdAttribute(element: XmlElement): XmlAttribute | undefined {
  const names = isNamed(element, NS.u, 'Endpoint') ? ['Id'] : ['EndpointId', 'preferredEndpointId'];
  return element.attributes.find(({ namespace, name }) => !namespace && names.includes(name));
}

/** The server generates endpoint ids as UUIDs. An id in any other form was chosen by the client, and never varies. */
export const isUuid = (id: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(id);

/** The attributes that hold an id and its change key. The id of an attachment also has those of its item. */
const ID_ATTRIBUTES = { Id: 'ChangeKey', RootItemId: 'RootItemChangeKey' } as const;
export type IdAttribute = keyof typeof ID_ATTRIBUTES;

export const holdsId = (element: XmlElement, name: string): name is IdAttribute =>
  name === 'RootItemId' || (name === 'Id' && idOf(element) !== undefined);

export const isChangeKey = (name: string): boolean => Object.values<string>(ID_ATTRIBUTES).includes(name);

/** Several items may have the same change key, so a key is looked up together with its item's id. */
const changeKeyLookup = (element: XmlElement, name: IdAttribute): string =>
  JSON.stringify([attributeOf(element, name), attributeOf(element, ID_ATTRIBUTES[name])]);

/** The attribute that holds the key of a group's member, in a reply or in the request that removes the member. */
export function memberKeyAttribute(element: XmlElement): string | undefined {
  if (element.name === 'Member') return 'Key';
  return attributeOf(element, 'FieldURI') === 'distributionlist:Members:Member' ? 'FieldIndex' : undefined;
}

/** Maps the ids in fixtures to those of the server under test, one to one. */
export class IdMap {
  private readonly actualOf = new Map<string, string>();
  private readonly expectedOf = new Map<string, string>();
  private readonly actualKeyOf = new Map<string, string>();
  private readonly expectedKeyOf = new Map<string, string>();

  /** For a comparison whose result may be discarded. */
  copy(): IdMap {
    const copy = new IdMap();
    for (const name of ['actualOf', 'expectedOf', 'actualKeyOf', 'expectedKeyOf'] as const)
      for (const [key, value] of this[name]) copy[name].set(key, value);
    return copy;
  }

  /** Maps the two ids to each other. If either is already mapped to another, returns a description of the conflict. */
  bind(expected: string, actual: string): string | undefined {
    const known = this.expectedOf.get(actual);
    if (known === expected) return undefined;
    if (known !== undefined) return `the id that the fixtures call "${known}"`;
    if (this.actualOf.has(expected)) return `the id of another item, "${actual}"`;
    this.actualOf.set(expected, actual);
    this.expectedOf.set(actual, expected);
    return undefined;
  }

  /**
   * UpdateItem sends change keys back. Servers differ in when a key changes, so the latest mapping wins, with no
   * conflict.
   */
  bindChangeKeys(expected: XmlElement, actual: XmlElement, name: IdAttribute): void {
    const [expectedKey, actualKey] = [expected, actual].map((element) => attributeOf(element, ID_ATTRIBUTES[name]));
    if (expectedKey === undefined || actualKey === undefined) return;
    this.actualKeyOf.set(changeKeyLookup(expected, name), actualKey);
    this.expectedKeyOf.set(changeKeyLookup(actual, name), expectedKey);
  }

  /**
   * A Token depends on the times in its reply, so two that were equal in one run may differ in the next. The latest
   * mapping wins, as it does for the key of a group's member.
   */
  bindLatest(expected: string, actual: string): void {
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

  /** A reply, with the fixtures' ids. An id that is in no fixture is mapped to itself. */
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
    if (holdsStateToken(element)) return keys.get(element.text.trim());
    if (isNamed(element, NS.u, 'EndpointId')) return replacement(element.text, true);
    return holdsOpaqueValue(element) ? replacement(element.text) : undefined;
  };
  const editor = new XmlEditor(text);
  for (const element of editor.elements()) {
    const token = textFor(element);
    if (token !== undefined) editor.setText(element, token);
    for (const name of Object.keys(ID_ATTRIBUTES)) {
      const id = attributeOf(element, name);
      if (id === undefined || !holdsId(element, name)) continue;
      const [changeKey, value] = [keys.get(changeKeyLookup(element, name)), replacement(id)];
      if (changeKey !== undefined) editor.setAttribute(element, ID_ATTRIBUTES[name], changeKey);
      if (value !== undefined) editor.setAttribute(element, name, value);
    }
    const keyName = memberKeyAttribute(element);
    const memberKey = keyName && keys.get(attributeOf(element, keyName) ?? '');
    if (memberKey) editor.setAttribute(element, keyName, memberKey);
    const endpoint = endpointIdAttribute(element);
    const endpointId = endpoint && replacement(endpoint.value, true);
    if (endpoint && endpointId !== undefined) editor.setAttribute(element, endpoint.name, endpointId);
  }
  return editor.toString();
}
