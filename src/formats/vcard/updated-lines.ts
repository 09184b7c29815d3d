import { type ContactFieldName, type ContactFields, valuesOf } from '../../domain/book/contact-fields.js';
import { isPersonalGroup } from '../../domain/book/group-members.js';
import { fedBy, groupOf, isLabel, type KeptLine, keptLinesOf } from '../../domain/book/vcard-lines.js';
import {
  componentsOf,
  type ContentLine,
  escapeValue,
  headParts,
  isBlank,
  nameOf,
  splitLine,
  withParameters,
} from './content-line.js';
import type { FieldLine } from './field-lines.js';
import { EMAIL_KIND, FIELD_PARAMETER, IM_KIND, ITEM_FIELDS, OMIT_YEAR, SHARED_LINES } from './fields.js';
import { digestOf } from './lines-to-keep.js';
import { textOf } from './properties.js';
import type { Version } from './versions.js';

// Brings the lines that a card came with up to date with its fields, which other fronts may have edited since.

export interface UpdatedLine extends ContentLine {
  readonly field?: ContactFieldName;
  /** `kept` is as it came, `edited` has a kept head and a value in the form of version 3.0, and `new` has both in it. */
  readonly origin: 'kept' | 'edited' | 'new';
  /** The version in which a line that is not new was kept. */
  readonly keptVersion?: Version;
}

interface Kept extends KeptLine, ContentLine {
  readonly version: Version;
  readonly digests: ReadonlyMap<ContactFieldName, string>;
}

const NAMES_FIELD = new RegExp(`^${FIELD_PARAMETER}=`, 'i');
/** Parameters that say how to read a value, and so change with it. */
const OF_VALUE = new RegExp(`^(${FIELD_PARAMETER}|${OMIT_YEAR}|ENCODING)=`, 'i');
const OF_PHOTO = /^(TYPE|MEDIATYPE|ENCODING|VALUE|X-ABCROP-RECTANGLE)=/i;
const JOINED_FIELDS = new Set<ContactFieldName>(['Body', 'Categories', 'Children']);

const addressKindOf = (field: ContactFieldName): string | undefined =>
  [IM_KIND, EMAIL_KIND].find(({ fields, overflow }) => field === overflow || fields.some((each) => each === field))
    ?.overflow;

/** Names a field's line, or both lines of an IM address. */
const keyOf = ({ field, item }: FieldLine): string => (item === undefined ? field : `${field}=${digestOf([item])}`);

/**
 * For the tag of each kept address, number and member, the key of what it stands for now: the same value in the same
 * field, or else that address in another field, or else the field's new value.
 */
function matchItems(kept: readonly Kept[], current: ReadonlyMap<string, readonly FieldLine[]>): Map<string, string> {
  const items = kept.flatMap(({ digests }) => [...digests]).filter(([field]) => ITEM_FIELDS.has(field));
  const matches = new Map<string, string>();
  const claimed = new Set<string>();
  const claim = (find: (field: ContactFieldName, digest: string) => string | undefined): void => {
    for (const [field, digest] of items) {
      const key = matches.has(`${field}=${digest}`) ? undefined : find(field, digest);
      if (key === undefined || claimed.has(key)) continue;
      claimed.add(key);
      matches.set(`${field}=${digest}`, key);
    }
  };
  claim((field, digest) => (current.has(`${field}=${digest}`) ? `${field}=${digest}` : undefined));
  if (items.every(([field, digest]) => matches.has(`${field}=${digest}`))) return matches;

  const byAddress = new Map<string, string>();
  const byField = new Map<string, string>();
  for (const [key, [line]] of current) {
    if (line?.item === undefined || claimed.has(key)) continue;
    const kind = addressKindOf(line.field);
    if (kind) byAddress.set(`${kind}=${digestOf([line.item])}`, key);
    if (!/^(More|Members)/.test(line.field)) byField.set(line.field, key);
  }
  claim((field, digest) => byAddress.get(`${addressKindOf(field) ?? ''}=${digest}`));
  claim((field) => byField.get(field));
  return matches;
}

const asItCame = ({ head, value }: Kept, field?: ContactFieldName): UpdatedLine => ({
  head,
  value,
  field,
  origin: 'kept',
});

function withoutValueType(head: string, value: string): string {
  return withParameters(head, /^\d{4}-\d\d-\d\d$/.test(value) ? /^VALUE=(?!date$)/i : /^VALUE=/i);
}

function updatedItem(line: Kept, [first, second]: readonly FieldLine[]): UpdatedLine | undefined {
  // An IM address has two lines, or only Outlook's if it is no URI.
  const own = second && nameOf(second) === nameOf(line) ? second : first;
  if (!own) return undefined;
  const { field, value } = own;
  if (keyOf(own) === line.tag) return asItCame(line);
  if (!line.tag.startsWith(`${field}=`))
    return { ...line, head: withParameters(line.head, NAMES_FIELD, `${FIELD_PARAMETER}=${field}`), origin: 'kept' };
  const head = nameOf(line) === 'IMPP' ? line.head.replace(/IMPP(?=\s*(;|$))/i, nameOf(own)) : line.head;
  return { head: withoutValueType(head, ''), value, origin: 'edited' };
}

/** Takes from the new value only the components of the changed fields, so that the others keep their structure. */
function mergedComponents(line: Kept, own: FieldLine, isUnchanged: (field: ContactFieldName) => boolean): string {
  const fields = SHARED_LINES.get(own.field) ?? [];
  const [parts, fresh] = [componentsOf(line.value), componentsOf(own.value)];
  if (own.field === 'CompanyName')
    return [
      isUnchanged('CompanyName') ? parts[0] : fresh[0],
      ...(isUnchanged('Department') ? parts : fresh).slice(1),
    ].join(';');
  const positionsOf = (field: ContactFieldName, index: number): number[] => {
    if (own.field === 'Surname') return [index];
    // The street is read from the first three components, of which the office is the second if that is one line.
    if (field === 'OfficeLocation' && !/\\n/i.test(parts[1] ?? '')) return [1];
    return index === 0 || field === 'OfficeLocation' ? [0, 1, 2] : [index + 2];
  };
  const changed = fields.flatMap((field, index) => (isUnchanged(field) ? [] : positionsOf(field, index)));
  return [
    ...fresh.map((part, index) => (changed.includes(index) ? part : (parts[index] ?? ''))),
    ...parts.slice(fresh.length),
  ].join(';');
}

function editedLine(line: Kept, own: FieldLine, value: string): UpdatedLine {
  const replaced = own.field === 'PhotoId' ? OF_PHOTO : OF_VALUE;
  const added = headParts(own.head).filter((part) => replaced.test(part));
  return {
    field: own.field,
    head: withParameters(withoutValueType(line.head, value), replaced, ...added),
    value,
    origin: 'edited',
  };
}

/** Drops the labels whose lines have gone, and the empty lines that a new one replaces. */
function withoutLeftovers(
  kept: readonly Kept[],
  updated: Map<Kept, UpdatedLine>,
  added: readonly FieldLine[],
): UpdatedLine[] {
  if (updated.size === kept.length && added.length === 0) return [...updated.values()];
  const labelled = kept.filter((line) => !isLabel(line));
  const emptied = new Set(labelled.filter((line) => !updated.has(line)).map(groupOf));
  for (const line of labelled) if (updated.has(line)) emptied.delete(groupOf(line));
  const addedNames = new Set(added.map(nameOf));
  const isReplaced = (line: Kept): boolean =>
    line.tag === 'meta' && isBlank(line) && !groupOf(line) && addedNames.has(nameOf(line));
  return [...updated].flatMap(([line, now]) =>
    (isLabel(line) && emptied.has(groupOf(line))) || isReplaced(line) ? [] : now,
  );
}

/** The kept lines in their order, and then those of `own`, which are made from the fields, that no kept line stands for. */
export function updatedLines(contactFields: ContactFields, own: readonly FieldLine[]): UpdatedLine[] {
  const asNew = ({ head, value, field }: FieldLine): UpdatedLine => ({ head, value, field, origin: 'new' });
  if (!contactFields.VCardLines) return own.map(asNew);
  let version: Version = '3.0';
  const kept = keptLinesOf(contactFields).flatMap((line): Kept[] => {
    const content = splitLine(line.text);
    if (content?.head === 'VERSION') version = content.value === '4.0' ? '4.0' : '3.0';
    return content && content.head !== 'VERSION'
      ? [{ tag: line.tag, text: line.text, head: content.head, value: content.value, digests: fedBy(line), version }]
      : [];
  });
  const current = new Map<string, FieldLine[]>();
  for (const line of own) {
    const key = keyOf(line);
    current.set(key, [...(current.get(key) ?? []), line]);
  }
  const matches = matchItems(kept, current);
  const written = new Set(matches.values());
  const updated = new Map<Kept, UpdatedLine>();
  // Apple and Google give each child a labelled line, which stays for as long as the child does.
  const isOfChild = (line: Kept): boolean => line.tag.startsWith('Children=') && nameOf(line) !== 'X-MS-CHILD';
  const childLines = new Set(kept.filter(isOfChild).map((line) => textOf(line).trim()));
  const otherChildren = contactFields.Children?.filter((child) => !childLines.has(child))
    .map(escapeValue)
    .join();

  const update = (line: Kept): UpdatedLine | undefined => {
    const { digests } = line;
    const [field] = digests.keys();
    if (field === undefined) return asItCame(line);
    if (ITEM_FIELDS.has(field)) return updatedItem(line, current.get(matches.get(line.tag) ?? '') ?? []);
    const isSame = (each: ContactFieldName): boolean =>
      (digests.get(each) ?? '') === digestOf(valuesOf(contactFields, each));
    const isRepeat = written.has(field);
    if ((SHARED_LINES.get(field) ?? [field]).every(isSame)) {
      written.add(field);
      return asItCame(line, field);
    }
    if (isOfChild(line)) return contactFields.Children?.includes(textOf(line).trim()) ? asItCame(line) : undefined;
    written.add(field);
    const [fresh] = current.get(field) ?? [];
    if (!fresh || (isRepeat && JOINED_FIELDS.has(field))) return undefined;
    if (field === 'Children') return otherChildren ? editedLine(line, fresh, otherChildren) : undefined;
    if (!SHARED_LINES.has(field)) return editedLine(line, fresh, fresh.value);
    return editedLine(
      line,
      fresh,
      mergedComponents(line, fresh, (each) => isSame(each) && contactFields[each] !== undefined),
    );
  };
  for (const line of kept) {
    const now = update(line);
    if (now) updated.set(line, { ...now, keptVersion: line.version });
  }

  // A group's own N only repeats its name.
  if (isPersonalGroup(contactFields) && kept.some((line) => nameOf(line) === 'N')) written.add('Surname');
  // FN and N are made even with no value, which an empty line of the card has already.
  const isInKept = (line: FieldLine): boolean => kept.some((each) => isBlank(each) && nameOf(each) === nameOf(line));
  const added = [...current]
    .flatMap(([key, lines]) => (written.has(key) ? [] : lines))
    .filter((line) => line.field === 'PhotoId' || !isBlank(line) || !isInKept(line))
    .flatMap((line) => (line.field !== 'Children' ? line : otherChildren ? { ...line, value: otherChildren } : []));
  const lines = withoutLeftovers(kept, updated, added);
  // Clients show the first PHOTO, so a new one goes before any that is a URL.
  const hasPhotoLine = lines.some((line) => nameOf(line) === 'PHOTO');
  const leads = ({ field }: FieldLine): boolean => field === 'DisplayName' || (field === 'PhotoId' && hasPhotoLine);
  return [...added.filter(leads).map(asNew), ...lines, ...added.filter((line) => !leads(line)).map(asNew)];
}
