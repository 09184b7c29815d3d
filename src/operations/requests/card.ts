import {
  type Card,
  type CardField,
  EMAIL_FIELDS,
  EMAIL_PARTS,
  fieldsOf,
  LIST_FIELDS,
  PLAIN_FIELDS,
  POSTAL_PARTS,
  without,
} from '../../contacts/book/card.js';
import { withMoreNotes } from '../../contacts/book/notes.js';
import { Refusal, type RefusalCode } from '../../contacts/refusal.js';
import { choicesOf } from '../../contract/order.js';
import type {
  ContactItemType,
  ExtendedPropertyType,
  NonEmptyArrayOfItemChangeDescriptionsType,
  SetItemFieldType,
} from '../../contract/types.generated.js';
import { extendedField, fieldsAt, ITEM_VOCABULARY, nameOf, type Path } from './paths.js';

// What CreateItem and UpdateItem write, as cards.

type Entry = readonly [string, string | readonly string[] | undefined];

const READ_ONLY =
  /^(ItemId|ParentFolderId|DateTime\w+|LastModifiedTime|HasAttachments|HasPicture|CompleteName|ContactSource)$/;
/** Exchange lets a client write these and we do not, so they are always empty. exchangelib clears InReplyTo in every save. */
const NEVER_SET = /^(item:(InReplyTo|Flag|ArchiveTag|PolicyTag)|contacts:Phonetic(Full|First|Last)Name)$/;
const STRUCTURED = ['Body', 'EmailAddresses', 'ImAddresses', 'PhoneNumbers', 'PhysicalAddresses', 'ExtendedProperty'];
const WRITABLE = new Set<string>([...PLAIN_FIELDS, ...LIST_FIELDS, ...STRUCTURED]);

function unwritable(code: RefusalCode, name: string): Refusal {
  const reason = READ_ONLY.test(name.replace(/^\w+:/, '')) ? 'is read-only' : 'is not kept here';
  return new Refusal('invalid', `${name} ${reason}.`, { code });
}

function extendedEntry(property: ExtendedPropertyType): Entry {
  const { ExtendedFieldURI, Value, Values } = property;
  const field = extendedField(ExtendedFieldURI);
  if (!field || /^(Error|Null|Object)/.test(ExtendedFieldURI.PropertyType)) {
    throw new Refusal(
      'invalid',
      `${nameOf(property)} needs a type that has values, and a tag alone or one set with one name or id.`,
      { code: 'ErrorInvalidExtendedProperty' },
    );
  }
  const isArray = ExtendedFieldURI.PropertyType.endsWith('Array');
  if (isArray !== (Values !== undefined))
    throw new Refusal('invalid', `${nameOf(property)} takes ${isArray ? 'Values' : 'a Value'}.`, {
      code: 'ErrorInvalidExtendedPropertyValue',
    });
  return [field, Values?.Value ?? Value];
}

export function cardIn(contact: ContactItemType): Card {
  const refused = Object.keys(contact).find((name) => !WRITABLE.has(name));
  if (refused !== undefined) throw unwritable('ErrorInvalidPropertySet', refused);
  const { Body, EmailAddresses, ImAddresses, PhoneNumbers, PhysicalAddresses, ExtendedProperty = [] } = contact;
  const entries: Entry[] = [
    ...PLAIN_FIELDS.map((field): Entry => [field, contact[field]?.toString()]),
    ...LIST_FIELDS.map((field): Entry => [field, contact[field] && (contact[field].String ?? [])]),
    ['Body', Body?.$value],
    ['BodyType', Body?.BodyType === 'HTML' ? 'HTML' : undefined],
    ...[...(EmailAddresses?.Entry ?? []), ...(ImAddresses?.Entry ?? []), ...(PhoneNumbers?.Entry ?? [])].map(
      ({ Key, $value }): Entry => [Key, $value],
    ),
    ...(EmailAddresses?.Entry ?? []).flatMap((entry) =>
      EMAIL_PARTS.map((part): Entry => [entry.Key + part, entry[part]]),
    ),
    ...(PhysicalAddresses?.Entry ?? []).flatMap((entry) =>
      POSTAL_PARTS.map((part): Entry => [entry.Key + part, entry[part]]),
    ),
    ...ExtendedProperty.map(extendedEntry),
  ];
  const card = new Map<string, Entry[1]>();
  for (const [field, value] of entries.filter(([, given]) => given !== undefined)) {
    if (card.has(field) && String(card.get(field)) !== String(value))
      throw new Refusal('invalid', `${field.slice(0, 200)} is given twice.`, { code: 'ErrorInvalidPropertySet' });
    card.set(field, value);
  }
  return Object.fromEntries(card);
}

/** The fields at a path, with those that only describe them. */
function writtenFields(path: Path, code: RefusalCode): CardField[] {
  const fields = fieldsAt(path, ITEM_VOCABULARY);
  if (!fields || fields.some((field) => READ_ONLY.test(field))) throw unwritable(code, nameOf(path));
  return fields.flatMap((field): CardField[] => {
    const email = EMAIL_FIELDS.find((known) => known === field);
    return email
      ? [email, ...EMAIL_PARTS.map((part) => `${email}${part}` as const)]
      : field === 'Body'
        ? [field, 'BodyType']
        : [field];
  });
}

function valueIn(change: SetItemFieldType, fields: readonly CardField[]): Card {
  const item = change.Contact ?? change.Item;
  if (!item)
    throw new Refusal('invalid', `The change of ${nameOf(change)} must come in a Contact.`, {
      code: 'ErrorUpdatePropertyMismatch',
    });
  if (Object.keys(item).length !== 1)
    throw new Refusal('invalid', `The change of ${nameOf(change)} must hold exactly that field.`, {
      code: 'ErrorIncorrectUpdatePropertyCount',
    });
  const card = cardIn(item);
  const stray = fieldsOf(card).find((field) => !fields.includes(field));
  if (stray)
    throw new Refusal('invalid', `The change of ${nameOf(change)} holds ${stray.slice(0, 200)}.`, {
      code: 'ErrorUpdatePropertyMismatch',
    });
  return card;
}

/** Refuses what is wrong with the changes themselves, and returns the function that makes them. */
export function editOf(updates: NonEmptyArrayOfItemChangeDescriptionsType): (card: Card) => Card {
  const steps = choicesOf(updates).map(
    ({ SetItemField, AppendToItemField, DeleteItemField = {} }): ((card: Card) => Card) => {
      if (AppendToItemField) {
        if (AppendToItemField.FieldURI?.FieldURI !== 'item:Body')
          throw new Refusal('invalid', `${nameOf(AppendToItemField)} cannot be appended to. Only item:Body can.`, {
            code: 'ErrorInvalidPropertyAppend',
          });
        const more = valueIn(AppendToItemField, ['Body', 'BodyType']);
        return (card) => withMoreNotes(card, more);
      }
      if (NEVER_SET.test(DeleteItemField.FieldURI?.FieldURI ?? '')) return (card) => card;
      const fields = writtenFields(
        SetItemField ?? DeleteItemField,
        SetItemField ? 'ErrorInvalidPropertySet' : 'ErrorInvalidPropertyDelete',
      );
      const value = SetItemField && valueIn(SetItemField, fields);
      return (card) => ({ ...without(card, fields), ...value });
    },
  );
  return (card) => steps.reduce((edited, step) => step(edited), card);
}
