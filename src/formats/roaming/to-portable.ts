import { isSmtpAddress, mailboxKey } from '../../domain/address.js';
import type { PortableContact, PortableGroup, PortableList, Skipped } from '../../domain/transfer/portable-list.js';
import { attributeOf } from '../../xml/element.js';
import { XmlProblem } from '../../xml/problem.js';
import type { StreamedElement } from '../../xml/stream.js';
import { externalUriOf, kindIn, splitExtension } from './extensions.js';
import { OTHER_CONTACTS } from './from-list.js';

export interface NumberedGroup {
  readonly id: string;
  readonly name: string;
  readonly externalUri?: string;
  readonly line?: number;
}

export interface NumberedContact extends Omit<PortableContact, 'groups' | 'tagged' | 'extension'> {
  /** The ids of its groups, with spaces between. */
  readonly groups?: string;
  readonly extension?: StreamedElement;
}

export function booleanIn(text: string | undefined): boolean | undefined {
  return text === undefined || text.trim() === '' ? undefined : !/^\s*(false|0|no)\s*$/i.test(text);
}

/** Joins groups and contacts that refer to each other by number, as in the roaming list and in Lync's exports. */
export function numberedList(
  numbered: readonly NumberedGroup[],
  contacts: readonly NumberedContact[],
  bareAddressIsList = false,
): Pick<PortableList, 'groups' | 'contacts' | 'skipped'> {
  const skipped: Skipped[] = [];
  const idsOf = ({ groups = '' }: NumberedContact): string[] => groups.match(/[^\s,]+/g) ?? [];
  let used: Set<string> | undefined;
  const hasMembers = (id: string): boolean => (used ??= new Set(contacts.flatMap(idsOf))).has(id);
  // Other Contacts is named ~, but a user may give a group that name too. The first is the built-in one.
  const otherContacts = numbered.find(({ name }) => name.trim() === OTHER_CONTACTS);
  const byId = new Map<string, PortableGroup>();
  const groups = numbered.map((group): PortableGroup => {
    const { name, externalUri = '', line } = group;
    const id = group.id.trim();
    const bare =
      bareAddressIsList && externalUri && !hasMembers(id) ? mailboxKey(externalUri.replace(/^mailto:/i, '')) : '';
    const kind = group === otherContacts ? ({ builtIn: 'otherContacts' } as const) : kindIn(externalUri);
    const smtpAddress = kind && 'smtpAddress' in kind ? kind.smtpAddress : undefined;
    // What we would write for this kind of group anyway is not stored.
    const implied = externalUriOf({
      kind: kind?.builtIn ?? 'user',
      smtpAddress: smtpAddress ?? null,
      externalUri: null,
    });
    const number = /^\d+$/.test(id) ? Number(id) : undefined;
    const portable =
      !kind && isSmtpAddress(bare)
        ? { name, number, line, smtpAddress: bare }
        : { name, number, line, ...kind, externalUri: externalUri === implied ? undefined : externalUri };
    if (!byId.has(id)) byId.set(id, portable);
    else
      skipped.push({
        line,
        what: `the id of the group ${name}`,
        reason: 'An earlier group has it, and gets the members.',
      });
    return portable;
  });
  return {
    groups,
    skipped,
    contacts: contacts.map((contact) => {
      const { address, name, phone, subscribed, externalUri, line } = contact;
      const { tagged, extension } = extensionOf(contact, skipped);
      const groups = idsOf(contact)
        .map((id) => byId.get(id))
        .filter((group) => group !== undefined);
      return { address, name, phone, subscribed, externalUri, line, tagged, extension: extension ?? undefined, groups };
    }),
  };
}

function extensionOf(
  { extension, address, line }: NumberedContact,
  skipped: Skipped[],
): ReturnType<typeof splitExtension> {
  try {
    if (extension) return splitExtension(extension);
  } catch (error) {
    if (!(error instanceof XmlProblem)) throw error;
    skipped.push({ line, what: `the extension of ${address}`, reason: error.reason });
  }
  return { tagged: false, extension: null };
}

export function unknownElement({ name, line }: StreamedElement): Skipped {
  return { line, what: `<${name}>`, reason: 'It is no part of a contact list.' };
}

/** Reads a contactList element, in any namespace. */
export function portableList(list: StreamedElement): PortableList {
  const named = (wanted: string): StreamedElement[] => list.children.filter(({ name }) => name === wanted);
  const groups = named('group').map((group) => ({
    id: attributeOf(group, 'id') ?? '',
    name: attributeOf(group, 'name') ?? '',
    externalUri: attributeOf(group, 'externalURI'),
    line: group.line,
  }));
  const contacts = named('contact').map((contact) => {
    const [address = '', number] = [attributeOf(contact, 'uri'), attributeOf(contact, 'phoneNumber')];
    return {
      address: withoutStraySpaces(address),
      name: attributeOf(contact, 'name'),
      phone:
        number === undefined ? undefined : { number, sipAddress: attributeOf(contact, 'phoneSipAddress') ?? address },
      groups: attributeOf(contact, 'groups'),
      subscribed: booleanIn(attributeOf(contact, 'subscribed')),
      externalUri: attributeOf(contact, 'externalURI'),
      extension: contact.children.find(({ name }) => name === 'contactExtension'),
      line: contact.line,
    };
  });
  const mode = (attributeOf(list, 'ucsMode') ?? attributeOf(list, 'ucsmode'))?.trim().toLowerCase();
  const unknownChildren = list.children.flatMap((child) =>
    child.name === 'group' || child.name === 'contact'
      ? child.children.filter(({ name }) => name !== 'contactExtension')
      : [child],
  );
  const read = numberedList(groups, contacts);
  return {
    ...read,
    skipped: [...read.skipped, ...unknownChildren.map(unknownElement)],
    migrationState: mode === 'migrated' || mode === 'disabled' ? mode : undefined,
  };
}

/** Clients leave spaces after the scheme and around the @. */
export function withoutStraySpaces(uri: string): string {
  if (uri.length > 1000 || !/\s/.test(uri)) return uri;
  return uri.replace(/(?<=^\s*sip:)\s+|\s*@\s*/gi, (found) => found.trim());
}
