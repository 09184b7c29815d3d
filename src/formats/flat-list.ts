import { parseImAddress } from '../contacts/address.js';
import { cultureFor } from '../contacts/culture.js';
import { viewList } from '../contacts/list-view.js';
import type { Contact, ListSnapshot, Phone } from '../contacts/model.js';
import { Refusal } from '../contacts/refusal.js';
import type { PortableContact, PortableGroup, PortableList, Skipped } from '../contacts/transfer/portable-list.js';

// CSV and vCard have only contacts, each of which names its groups.

export interface FlatContact {
  readonly line: number;
  readonly name?: string;
  /** Those that it might be reached at, best first. */
  readonly addresses: readonly string[];
  /** To fall back on. */
  readonly phoneNumbers?: readonly string[];
  readonly groups: readonly string[];
}

function isAddress(text: string): boolean {
  try {
    return Boolean(parseImAddress(text));
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

export class FlatList implements PortableList {
  readonly groups: PortableGroup[] = [];
  readonly contacts: PortableContact[] = [];
  readonly skipped: Skipped[] = [];
  private readonly groupsByName = new Map<string, PortableGroup>();

  constructor(
    readonly owner?: string,
    readonly line?: number,
  ) {}

  add({ line, name, addresses, phoneNumbers = [], groups }: FlatContact): void {
    const given = addresses.map((text) => text.trim()).filter(Boolean);
    const phones = phoneNumbers
      .map((text) => text.trim().replace(/^tel:/i, ''))
      .map((number): Phone => ({ number, sipAddress: `tel:${number.replace(/[\s/]/g, '')}` }));
    const phone = given.some(isAddress) ? undefined : phones.find(({ sipAddress }) => isAddress(sipAddress));
    const address = given.find(isAddress) ?? phone?.sipAddress;
    for (const unusable of address !== undefined && given.includes(address)
      ? given.slice(0, given.indexOf(address))
      : given) {
      this.skipped.push({ line, what: `"${unusable.slice(0, 256)}"`, reason: 'It is not an address.' });
    }
    if (address === undefined) {
      if (given.length === 0)
        this.skipped.push({ line, what: name?.slice(0, 256) ?? 'a contact', reason: 'It has no address.' });
      return;
    }
    const keys = new Set(
      [...given, ...phones.map(({ sipAddress }) => sipAddress)]
        .filter(isAddress)
        .map((text) => parseImAddress(text).key),
    );
    if (keys.size > 1)
      this.skipped.push({
        line,
        what: `${keys.size - 1} more of the addresses and numbers of ${address}`,
        reason: 'A contact has one.',
      });
    const named = groups.map((group) => group.trim()).filter(Boolean);
    this.contacts.push({
      address,
      phone,
      line,
      name: name === address ? undefined : name,
      groups: named.map((group) => this.group(group, line)),
    });
  }

  group(name: string, line: number): PortableGroup {
    let group = this.groupsByName.get(name);
    if (!group) this.groups.push((group = { name, line }));
    this.groupsByName.set(name, group);
    return group;
  }
}

/** Each contact with the names of its groups, Tagged among them. Other Contacts goes without saying where it is the only one. */
export function flatContacts(snapshot: ListSnapshot): { contact: Contact; groups: string[] }[] {
  const view = viewList(snapshot, cultureFor('en'));
  const names = new Map<Contact, string[]>(view.contacts.map((contact) => [contact, []]));
  for (const { name, members } of view.groups) for (const member of members) names.get(member)?.push(name);
  return [...names].map(([contact, groups]) => ({
    contact,
    groups: groups.length === 1 && groups[0] === view.groups[0]?.name ? [] : groups,
  }));
}

/** Splits at a separator that no backslash escapes, and takes the escapes out. */
export function splitEscaped(text: string, separator: string, escapable = /[\\,;:nN"]/): string[] {
  const parts = [''];
  for (const [piece] of text.matchAll(new RegExp(String.raw`\\${escapable.source}|[,;]|[^\\,;]+|\\`, 'g'))) {
    if (piece === separator) parts.push('');
    else parts.push((parts.pop() ?? '') + (/^\\[nN]$/.test(piece) ? '\n' : piece.replace(/^\\(?=.)/, '')));
  }
  return parts;
}
