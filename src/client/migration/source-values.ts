import type { ContactFieldName } from '../../domain/book/contact-fields.js';
import { attributeOf, childNamed, isNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';

/** What the IM list keeps of an item, besides the fields of an address book. */
const IM_LIST_FIELDS = [
  'address',
  'phoneNumber',
  'subscribed',
  'externalUri',
  'extension',
  'smtpAddress',
  'xmppOutgoing',
  'xmppIncoming',
] as const;
export type StoreField = ContactFieldName | (typeof IM_LIST_FIELDS)[number];

export function isContactField(field: StoreField | undefined): field is ContactFieldName {
  return field !== undefined && !IM_LIST_FIELDS.some((listField) => listField === field);
}

/** The text of one element or attribute that a source holds for an item. */
export interface SourceValue {
  /** Where it is in the item, such as `PhoneNumbers/Entry[MobilePhone]` or `Body/@BodyType`. */
  readonly path: string;
  readonly text: string;
  /** The values of an extended property that is an array, in their order. Its `text` is then empty. */
  readonly array?: readonly string[];
  /** Where this store keeps it. Absent if it has no place here. */
  readonly field?: StoreField;
}

/** What the paths in one kind of element mean. A path that none of the three names is a value with no place here. */
export interface PathRules {
  readonly fields: ReadonlyMap<string, StoreField>;
  /** Ids, times, and what the source works out from other values. */
  readonly ignored: ReadonlySet<string>;
  /** The text that stands for no value. */
  readonly unset: ReadonlyMap<string, string>;
}

/** The paths of the attributes of id elements. */
export const idPaths = (...paths: string[]): string[] => paths.flatMap((path) => [`${path}/@Id`, `${path}/@ChangeKey`]);

const below = (path: string, step: string): string => (path ? `${path}/${step}` : step);

/** The name of an element in a path. That of an entry or an extended property includes its key. */
export function stepOf(element: XmlElement): string {
  const { namespace, name } = element;
  if (namespace !== NS.t && namespace !== NS.r && namespace !== NS.u) return `{${namespace}}${name}`;
  const property = childNamed(element, NS.t, 'ExtendedFieldURI');
  const key = property ? propertyName(property) : name === 'Entry' ? attributeOf(element, 'Key') : undefined;
  return key === undefined ? name : `${name}[${key}]`;
}

function propertyName(property: XmlElement): string {
  return ['PropertyName', 'PropertyTag', 'PropertyId'].map((name) => attributeOf(property, name)).find(Boolean) ?? '';
}

function* textsIn(element: XmlElement, path: string): Generator<SourceValue> {
  const attributes = element.attributes.filter(
    (attribute) => attribute.namespace !== NS.xsi && !(element.name === 'Entry' && isNamed(attribute, '', 'Key')),
  );
  for (const { namespace, name, value } of attributes)
    yield { path: below(path, `@${namespace && `{${namespace}}`}${name}`), text: value };
  const isEmpty = attributes.length + element.children.length === 0;
  if (element.text.trim() !== '' || (isEmpty && path !== '')) yield { path, text: element.text };
  for (const child of element.children)
    if (!isNamed(child, NS.t, 'ExtendedFieldURI')) yield* textsIn(child, below(path, stepOf(child)));
}

function isKnown(path: string, { fields, ignored, unset }: PathRules): boolean {
  if (fields.has(path) || unset.has(path)) return true;
  return [...fields.keys(), ...ignored].some((known) => known.startsWith(`${path}/`));
}

/** Every value in an element, known or not. An unknown element counts even when it is empty, since it may be a flag. */
export function valuesIn(element: XmlElement, rules: PathRules, rootPath = ''): SourceValue[] {
  return [...textsIn(element, rootPath)]
    .filter(({ path, text }) => !rules.ignored.has(path) && rules.unset.get(path) !== text.trim())
    .filter(({ path, text }) => text.trim() !== '' || !isKnown(path, rules))
    .map((value) => ({ ...value, field: rules.fields.get(value.path) }));
}

export function withoutChildren(element: XmlElement, unwanted: readonly (XmlElement | undefined)[]): XmlElement {
  const set = new Set(unwanted);
  return { ...element, children: element.children.filter((child) => !set.has(child)) };
}

export function textOf(values: readonly SourceValue[], field: StoreField): string | undefined {
  return values.find((value) => value.field === field)?.text;
}

/** Names values in a report, without their text. */
export function pathsOf(values: readonly SourceValue[]): string {
  const paths = values.map(({ path }) => path.replace(/\/Values?(?=[/[]|$)/g, '') || 'text');
  return [...new Set(paths)].join(', ').slice(0, 300);
}
