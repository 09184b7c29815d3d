import { isDeepStrictEqual } from 'node:util';
import { addressKey } from '../../domain/address.js';
import { type ContactFields, EMAIL_FIELDS, IM_FIELDS, PHONE_FIELDS } from '../../domain/book/contact-fields.js';
import { readValues } from '../../domain/book/derived-fields.js';
import { isExtendedField, resolveFieldAlias } from '../../domain/book/extended-fields.js';
import { contactItem, TEL_URI_FIELD } from '../../domain/book/items.js';
import { typeOf } from '../../domain/book/value-types.js';
import { builtInKindNamed } from '../../domain/culture.js';
import { type Group, GROUP_TYPES, type ListSnapshot, type StoredContact } from '../../domain/list/model.js';
import { nameKey } from '../../domain/text.js';
import { imKeyOf, numberKey } from '../../domain/transfer/contact-keys.js';
import type { StoredContainers } from '../../domain/transfer/container-plan.js';
import { extendedFieldUri } from '../../formats/contract/extended-field-uri.js';
import { externalUriOf } from '../../formats/roaming/extensions.js';
import { memberValueOf } from './list-to-copy.js';
import { portableContact, withoutFallbacks } from './portable-contact.js';
import type { RemoteContact, RemoteGroup } from './remote-list.js';
import { isContactField, pathsOf, type SourceValue, type StoreField } from './source-values.js';
import type { SourceList } from './source.js';

export interface MailboxContents extends ListSnapshot {
  readonly unlisted: readonly StoredContact[];
  readonly containers: StoredContainers;
}

/** An item of this store: its address-book fields, and those of the IM list. */
interface StoredFields {
  readonly contactFields: ContactFields;
  readonly list: { readonly [Field in StoreField]?: string | null };
}

const ADDRESS_KINDS: readonly (readonly StoreField[])[] = [IM_FIELDS, EMAIL_FIELDS, [TEL_URI_FIELD], ['address']];
const NUMBERS = new Set<StoreField>([...PHONE_FIELDS, 'phoneNumber']);

/** Equal for the spellings of an address, a number or a time. Any other text must be the same. */
function comparable(field: StoreField, text: string): string {
  if (ADDRESS_KINDS.some((kind) => kind.includes(field))) return imKeyOf(text) ?? text;
  if (field === 'smtpAddress') return addressKey(text);
  if (NUMBERS.has(field)) return numberKey(text);
  return (isContactField(field) ? typeOf(field).normalize(text) : undefined) ?? text;
}

function holds({ contactFields, list }: StoredFields, { field, text, array }: SourceValue): boolean {
  if (field === undefined) return false;
  // An address may be in any of the three places for its kind.
  const places = ADDRESS_KINDS.find((kind) => kind.includes(field)) ?? [field];
  const stored = places.flatMap((place) =>
    isContactField(place) ? readValues(contactFields, resolveFieldAlias(place)) : (list[place] ?? []),
  );
  const spelled = (texts: readonly string[]): string[] => texts.map((each) => comparable(field, each));
  return array ? isDeepStrictEqual(spelled(stored), spelled(array)) : spelled(stored).includes(comparable(field, text));
}

function nameInReport(field: StoreField): string {
  if (field === 'xmppOutgoing' || field === 'xmppIncoming') return 'XMPP subscription';
  if (field === 'Uid') return 'vCard UID';
  if (field === 'VCardLines') return 'vCard lines';
  if (!isExtendedField(field)) return field;
  const { PropertyName, PropertyTag, PropertyId } = extendedFieldUri(field);
  return PropertyName ?? `extended property ${PropertyTag ?? PropertyId}`;
}

function missingValues(stored: StoredFields, values: readonly SourceValue[]): string[] {
  const missing = values.filter((value) => !holds(stored, value));
  const unknown = missing.filter(({ field }) => field === undefined);
  const fields = new Set(missing.flatMap(({ field }) => (field ? nameInReport(field) : [])));
  return [
    ...(unknown.length > 0 ? [`This store has no field for its ${pathsOf(unknown)}.`] : []),
    ...(fields.size > 0 ? [`This store does not hold the same ${[...fields].join(', ')}.`] : []),
  ];
}

function storedContactFields(contact: StoredContact): StoredFields {
  const { address, phone, subscribed, externalUri, extension, xmppSubscription } = contact;
  return {
    contactFields: contactItem(contact).contactFields,
    list: {
      address,
      phoneNumber: phone?.number,
      subscribed: String(subscribed),
      externalUri,
      extension,
      xmppOutgoing: xmppSubscription?.outgoing,
      xmppIncoming: xmppSubscription?.incoming,
    },
  };
}

function storedGroupFields(group: Group): StoredFields {
  const { kind, name, smtpAddress } = group;
  return {
    contactFields: { ItemClass: GROUP_TYPES[kind], DisplayName: name, Subject: name, FileAs: name },
    list: { smtpAddress, externalUri: externalUriOf(group) },
  };
}

/**
 * Looks for the values of a source's items in what was read back from this store. It knows nothing of how they were
 * copied, so a fault in the copying keeps an item at the source. Each method returns a sentence for each thing missing.
 */
export class CopyVerifier {
  private readonly listed: ReadonlyMap<string | undefined, StoredContact>;
  private readonly memberships: ReadonlySet<string>;
  private readonly containerByUser: ReadonlyMap<string, number>;
  private readonly byName = new Map<string | null, StoredContact[]>();

  constructor(private readonly contents: MailboxContents) {
    const { contacts, unlisted, memberships, containers } = contents;
    this.listed = new Map(contacts.map((contact) => [contact.key, contact]));
    this.memberships = new Set(memberships.map(({ contactId, groupNumber }) => `${contactId} ${groupNumber}`));
    this.containerByUser = new Map(
      containers.memberships.flatMap(({ type, value, container }) => (type === 'user' ? [[value, container]] : [])),
    );
    for (const contact of [...contacts, ...unlisted]) {
      if (!this.byName.has(contact.name)) this.byName.set(contact.name, []);
      this.byName.get(contact.name)?.push(contact);
    }
  }

  missingOfContact(contact: RemoteContact, containerByUser: SourceList['containerByUser']): string[] {
    const { address, name } = portableContact(contact);
    const values = withoutFallbacks(contact.values);
    if (!contact.isListed) return this.missingOfBookContact(name, values);
    const stored = this.listed.get(imKeyOf(address));
    if (!stored) return ["It is not on this store's list."];
    const member = memberValueOf(address);
    const hasLevel = !containerByUser.has(member) || containerByUser.get(member) === this.containerByUser.get(member);
    return [
      ...missingValues(storedContactFields(stored), values),
      ...contact.groups.flatMap((group) =>
        this.isIn(stored, group) ? [] : `It is not in the group ${group.name} here.`,
      ),
      ...(hasLevel ? [] : ['This store does not hold the same privacy level.']),
    ];
  }

  /** Checks the group's own values, not its members. */
  missingOfGroup(group: RemoteGroup): string[] {
    const stored = this.groupFor(group);
    return stored ? missingValues(storedGroupFields(stored), group.values) : ["It is not on this store's list."];
  }

  /** An address book has no key, so any one contact that has all the values will do. */
  private missingOfBookContact(name: string | undefined, values: readonly SourceValue[]): string[] {
    const candidates = name === undefined ? [...this.byName.values()].flat() : (this.byName.get(name) ?? []);
    const closest = candidates
      .map(storedContactFields)
      .map((stored) => ({ stored, held: values.filter((value) => holds(stored, value)).length }))
      .sort((left, right) => right.held - left.held)[0];
    if (closest) return missingValues(closest.stored, values);
    return values.length > 0 ? ["It is not in this store's address book."] : [];
  }

  private isIn(contact: StoredContact, group: RemoteGroup): boolean {
    const stored = this.groupFor(group);
    if (stored?.kind === 'tagged') return contact.tagged;
    return stored !== undefined && this.memberships.has(`${contact.id} ${stored.number}`);
  }

  private groupFor({ name, builtIn, smtpAddress }: RemoteGroup): Group | undefined {
    const kind = builtIn ?? builtInKindNamed(name);
    return this.contents.groups.find((group) => {
      if (smtpAddress !== undefined) return addressKey(group.smtpAddress ?? '') === addressKey(smtpAddress);
      return kind ? group.kind === kind : nameKey(group.name) === nameKey(name);
    });
  }
}
