import { type ImAddress, isSmtpAddress, parseImAddress, parseTelUri } from '../address.js';
import { type ContactFields, listAddressField, listAddressOf, refusalFieldFor } from '../book/contact-fields.js';
import { isPersonalGroup } from '../book/group-members.js';
import { contactFieldsOf } from '../book/items.js';
import { builtInKindNamed } from '../culture.js';
import type { Containers } from '../privacy/containers/containers.js';
import { Refusal, type RefusalCode } from '../refusal.js';
import type { GrantedBooks } from '../sharing/granted-books.js';
import { checkedArgument, MAX_LENGTH } from '../text.js';
import type { ListRows } from './list-rows.js';
import {
  BUILT_IN_NUMBERS,
  type BuiltInKind,
  type Contact,
  type ContactDetails,
  type Group,
  isBuiltIn,
  isListed,
  type Phone,
} from './model.js';
import type { Revision } from './revision.js';

/**
 * The rules of an IM contact list. The error code for a missing item differs by method, as it does among Exchange's
 * operations.
 */
export class ImList {
  constructor(
    readonly rows: ListRows,
    readonly revision: Revision,
    readonly containers: Containers,
    /** Set if the writer is not the owner, and may change only the books that are shared with them. */
    readonly granted?: GrantedBooks,
  ) {}

  addImContact(address: string, name?: string, groupId?: string): Promise<Contact> {
    // A blank name would show as nothing, and must not replace a real one.
    const details = name?.trim() ? { name: checkedArgument('name', name, 'The display name') } : {};
    return this.addContact(parseImAddress(address), details, groupId);
  }

  addPhoneContact(telUri: string, { number, sipAddress }: Phone, groupId?: string): Promise<Contact> {
    const address = parseTelUri(telUri);
    const phone = {
      number: checkedArgument('number', number, 'The telephone number'),
      sipAddress: parseImAddress(sipAddress, 'The SIP address', 'sipAddress').spelling,
    };
    return this.addContact(address, { phone }, groupId);
  }

  /** Adds a contact to a group. An address-book contact that is not on the IM list is put on it first. */
  async addToGroup(contactId: string, groupId?: string): Promise<void> {
    const stored = await this.rows.storedContact(contactId);
    if (!stored)
      throw new Refusal('not-found', 'The contact is not on the list.', {
        code: 'ErrorInvalidImContactId',
        field: 'contact',
      });
    if (!isListed(stored) && (await this.revision.folders()).tree.isInTrash(stored.folderId))
      throw new Refusal('not-found', 'The contact is in the trash. Move it to a book first.', {
        code: 'ErrorInvalidImContactId',
        field: 'contact',
      });
    if (isPersonalGroup(stored.contactFields))
      throw new Refusal('invalid', 'A personal group cannot be on the IM list.', {
        code: 'ErrorInvalidImContactId',
        field: 'contact',
      });
    const group = groupId === undefined ? undefined : await this.joinableGroup(groupId, 'ErrorInvalidImGroupId');
    const contact = isListed(stored)
      ? stored
      : await this.joinDefaultGroup(
          await this.revision.setListing(stored, await this.checkedListAddress(contactId, contactFieldsOf(stored))),
          group,
        );
    if (group) await this.join(contact, group);
  }

  /** The IM-list address in these fields. Refuses fields that have none, or whose address another contact has. */
  async checkedListAddress(contactId: string, contactFields: ContactFields): Promise<ImAddress> {
    const text = listAddressOf(contactFields);
    if (text === undefined)
      throw new Refusal('invalid', 'A contact on the IM list needs an IM address or an e-mail address.', {
        field: 'contact',
      });
    const address = parseImAddress(text, "The contact's address", refusalFieldFor(listAddressField(contactFields)));
    const holder = await this.rows.contactByKey(address.key);
    if (!holder || holder.id === contactId) return address;
    throw new Refusal('invalid', `Another contact on the IM list has the address ${holder.address}.`, {
      field: 'contact',
    });
  }

  async removeFromGroup(contactId: string, groupId: string): Promise<void> {
    const contact = await this.contact(contactId, 'ErrorInvalidImContactId');
    const left = await this.leave(contact, await this.group(groupId, 'ErrorInvalidImGroupId'));
    if ((await this.rows.groupsOf(left)).length === 0) await this.removeFromList(left);
  }

  async removeContact(contactId: string): Promise<void> {
    await this.removeFromList(await this.contact(contactId, 'ErrorItemNotFound'));
  }

  async idOf(address: string): Promise<string> {
    const contact = await this.rows.contactByKey(parseImAddress(address).key);
    if (!contact)
      throw new Refusal('not-found', 'The contact is not on the list.', {
        code: 'ErrorInvalidImContactId',
        field: 'address',
      });
    return contact.id;
  }

  async updateContact(contactId: string, { tagged, ...details }: Partial<ContactDetails>): Promise<void> {
    let contact = await this.contact(contactId, 'ErrorInvalidImContactId');
    checkedArgument('name', details.name ?? '', 'The display name');
    checkedArgument('externalUri', details.externalUri ?? '', 'The external URI', MAX_LENGTH.externalUri);
    checkedArgument('extension', details.extension ?? '', 'The contact extension', MAX_LENGTH.extension);
    if (differs(contact, details)) contact = await this.revision.changeContact(contact, details);
    if (tagged !== undefined) await this.tag(contact, tagged);
  }

  async setTagged(contactId: string, tagged: boolean): Promise<void> {
    await this.tag(await this.contact(contactId, 'ErrorInvalidImContactId'), tagged);
  }

  /** Finds a built-in group by its name in any culture. */
  groupNamed(name: string): Promise<Group | undefined> {
    const kind = builtInKindNamed(name);
    return kind ? this.builtIn(kind) : this.rows.groupByName(name);
  }

  async addGroup(name: string): Promise<Group> {
    return this.revision.addGroup({
      kind: 'user',
      name: await this.checkedUniqueName(name),
      smtpAddress: null,
      externalUri: null,
    });
  }

  async addDistributionGroup(address: string, name?: string): Promise<Group> {
    const smtpAddress = checkedArgument('address', address.trim(), 'The SMTP address');
    if (!isSmtpAddress(smtpAddress)) {
      const message = `"${smtpAddress}" is not an SMTP address such as team@example.com.`;
      throw new Refusal('invalid', message, { code: 'ErrorInvalidImDistributionGroupSmtpAddress', field: 'address' });
    }
    if (name !== undefined) checkedArgument('name', name, 'The group name');
    return (
      (await this.rows.groupBySmtpAddress(smtpAddress)) ??
      this.revision.addGroup({
        kind: 'distribution',
        name: await this.checkedUniqueName(name ?? smtpAddress),
        smtpAddress,
        externalUri: null,
      })
    );
  }

  async renameGroup(groupId: string, name: string): Promise<void> {
    const group = await this.customGroup(groupId, 'renamed');
    if (name !== group.name)
      await this.revision.changeGroup(group, { name: await this.checkedUniqueName(name, group) });
  }

  /**
   * Only a user's group and Other Contacts can have one set. For Favorites and distribution groups, the URI marks the
   * kind of group.
   */
  async setExternalUri(groupId: string, externalUri: string | null): Promise<void> {
    const group = await this.group(groupId, 'ErrorInvalidImGroupId');
    if (group.kind !== 'user' && group.kind !== 'otherContacts') {
      throw new Refusal('invalid', 'This kind of group has no external URI of its own.', {
        code: 'ErrorInvalidImGroupId',
        field: 'group',
      });
    }
    checkedArgument('externalUri', externalUri ?? '', 'The external URI', MAX_LENGTH.externalUri);
    if (externalUri !== group.externalUri) await this.revision.changeGroup(group, { externalUri });
  }

  async removeGroup(groupId: string): Promise<void> {
    const group = await this.customGroup(groupId, 'removed');
    const otherContacts = await this.builtIn('otherContacts');
    for (const member of await this.rows.membersOf(group)) {
      const left = await this.leave(member, group);
      if ((await this.rows.groupsOf(left)).length === 0) await this.join(left, otherContacts);
    }
    await this.revision.removeGroup(group);
  }

  async removeDistributionGroup(groupId: string): Promise<void> {
    const group = await this.group(groupId, 'ErrorItemNotFound');
    if (group.kind !== 'distribution')
      throw new Refusal('invalid', 'The group is not a distribution group.', {
        code: 'ErrorInvalidImGroupId',
        field: 'group',
      });
    await this.revision.removeGroup(group);
  }

  setMigrationCompleted(completed: boolean): void {
    this.revision.setMigrationState(completed ? 'migrated' : 'allowed');
  }

  private async addContact(
    address: ImAddress,
    details: { name?: string; phone?: Phone },
    groupId?: string,
  ): Promise<Contact> {
    // Asked for together, so that they share a round trip to the database.
    const [group, known] = await Promise.all([
      groupId === undefined ? this.builtIn('otherContacts') : this.joinableGroup(groupId, 'ErrorItemNotFound'),
      this.rows.contactByKey(address.key),
    ]);
    if (known) {
      const contact = differs(known, details) ? await this.revision.changeContact(known, details) : known;
      return groupId === undefined ? contact : this.join(contact, group);
    }
    const fresh = { key: address.key, address: address.spelling, ...details };
    if (group.kind !== 'tagged') return this.revision.addContact(fresh, group);
    return this.tag(await this.revision.addContact(fresh, await this.builtIn('otherContacts')), true);
  }

  /**
   * Puts a new contact in Other Contacts, unless it is about to join `group`. Tagged does not count: every contact
   * needs a real group.
   */
  private async joinDefaultGroup(contact: Contact, group: Group | undefined): Promise<Contact> {
    return group && group.kind !== 'tagged' ? contact : this.join(contact, await this.builtIn('otherContacts'));
  }

  private async join(contact: Contact, group: Group): Promise<Contact> {
    if (group.kind === 'tagged') return this.tag(contact, true);
    return (await this.rows.insertMembership(contact, group))
      ? this.revision.membershipChanged(contact, group, true)
      : contact;
  }

  private async leave(contact: Contact, group: Group): Promise<Contact> {
    if (group.kind === 'tagged') return this.tag(contact, false);
    return (await this.rows.deleteMembership(contact, group))
      ? this.revision.membershipChanged(contact, group, false)
      : contact;
  }

  private async tag(contact: Contact, tagged: boolean): Promise<Contact> {
    if (contact.tagged === tagged) return contact;
    const changed = await this.revision.changeContact(contact, { tagged });
    return this.revision.membershipChanged(changed, await this.builtIn('tagged'), tagged);
  }

  private async removeFromList(contact: Contact): Promise<void> {
    let leaving = await this.tag(contact, false);
    for (const group of await this.rows.groupsOf(contact)) leaving = await this.leave(leaving, group);
    await this.revision.unlist(leaving);
  }

  private async checkedUniqueName(name: string, renamed?: Group): Promise<string> {
    if (checkedArgument('name', name, 'The group name').trim() === '') {
      throw new Refusal('invalid', 'The group name is blank.', { field: 'name' });
    }
    const sameNamed = await this.groupNamed(name);
    if (sameNamed && sameNamed.id !== renamed?.id) {
      const holder = isBuiltIn(sameNamed.kind) ? 'A built-in group' : 'Another group';
      throw new Refusal('conflict', `${holder} has the name "${name.trim()}".`, {
        code: 'ErrorImGroupDisplayNameAlreadyExists',
        field: 'name',
      });
    }
    return name;
  }

  private async contact(id: string, notFoundCode: RefusalCode): Promise<Contact> {
    const contact = await this.rows.contactById(id);
    if (!contact)
      throw new Refusal('not-found', 'The contact is not on the list.', { code: notFoundCode, field: 'contact' });
    return contact;
  }

  private async group(id: string, notFoundCode: RefusalCode): Promise<Group> {
    const group = await this.rows.groupById(id);
    if (!group) throw new Refusal('not-found', 'The group is not on the list.', { code: notFoundCode, field: 'group' });
    return group;
  }

  private async joinableGroup(id: string, notFoundCode: RefusalCode): Promise<Group> {
    const group = await this.group(id, notFoundCode);
    if (group.kind === 'distribution')
      throw new Refusal('invalid', 'A distribution group takes no members.', {
        code: 'ErrorInvalidImGroupId',
        field: 'group',
      });
    return group;
  }

  private async customGroup(id: string, action: string): Promise<Group> {
    const group = await this.group(id, 'ErrorInvalidImGroupId');
    if (isBuiltIn(group.kind))
      throw new Refusal('invalid', `A built-in group cannot be ${action}.`, {
        code: 'ErrorInvalidImGroupId',
        field: 'group',
      });
    return group;
  }

  private async builtIn(kind: BuiltInKind): Promise<Group> {
    const group = await this.rows.groupByNumber(BUILT_IN_NUMBERS[kind]);
    if (!group) throw new Error(`The list has lost its built-in group ${kind}.`);
    return group;
  }
}

function differs(contact: Contact, details: Partial<ContactDetails>): boolean {
  return Object.entries(details).some(
    ([field, value]) => JSON.stringify(value) !== JSON.stringify(contact[field as keyof ContactDetails]),
  );
}
