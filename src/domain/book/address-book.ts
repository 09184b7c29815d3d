import type { ImAddress } from '../address.js';
import type { ImList } from '../list/im-list.js';
import { isBuiltIn, isListed, type StoredContact } from '../list/model.js';
import { Refusal } from '../refusal.js';
import { type ContactFieldName, type ContactFields, differingFields, withoutFields } from './contact-fields.js';
import { checkedContactFields } from './field-validation.js';
import { CONTACTS, isInBook } from './folders.js';
import { contactFieldsOf, PHONE_SIP_ADDRESS_FIELD, TEL_URI_FIELD } from './items.js';
import { composedName, withoutNameAsSubject, withUpdatedFileAs } from './names.js';

export interface Precondition {
  readonly changeKey: string | undefined;
  readonly resolution: 'NeverOverwrite' | 'AutoResolve' | 'AlwaysOverwrite';
}

/** These fields are stored in columns of their own, not in the contact's `contactFields` JSON. */
const FIELDS_WITH_OWN_COLUMNS: readonly ContactFieldName[] = ['DisplayName', TEL_URI_FIELD, PHONE_SIP_ADDRESS_FIELD];

/** The rules for contacts as items. Each method refuses before it writes, so that a batch can go on after a refusal. */
export class AddressBook {
  constructor(private readonly list: ImList) {}

  async create(given: ContactFields, folderId = CONTACTS): Promise<StoredContact> {
    const contactFields = checkedContactFields(given);
    const name = contactFields.DisplayName ?? composedName(contactFields) ?? null;
    const details = { name, contactFields: withoutFields(withoutNameAsSubject(contactFields, name), ['DisplayName']) };
    const [contact] = await this.list.revision.addAllToBook([details], folderId);
    return contact as StoredContact;
  }

  /**
   * Updates an address-book contact or a quick contact. If its address changes, its entry on the IM list changes too.
   */
  async update(
    id: string,
    edit: (contactFields: ContactFields) => ContactFields,
    precondition: Precondition,
  ): Promise<StoredContact> {
    const contact = await this.contact(id);
    const before = contactFieldsOf(contact);
    const edited = checkedContactFields(edit(before));
    const after = withoutNameAsSubject(edited, before.DisplayName, edited.DisplayName);
    const fields = differingFields(before, after);
    await this.checkConflicts(contact, fields, precondition);
    if (fields.length === 0) return contact;

    const nameIsComposed = contact.name === null || contact.name === composedName(before);
    const name = fields.includes('DisplayName')
      ? (after.DisplayName ?? composedName(after))
      : nameIsComposed
        ? composedName(after)
        : contact.name;
    const contactFields = withoutFields(
      withUpdatedFileAs(before, { ...after, DisplayName: name ?? undefined }),
      contact.phone ? FIELDS_WITH_OWN_COLUMNS : ['DisplayName'],
    );
    const phone = phoneAfter(contact, after, fields);
    const address = await this.addressAfter(contact, contactFields);
    const moved = address ? await this.list.revision.setListing(contact, address) : contact;
    return this.list.revision.changeContact(moved, { name: name ?? null, contactFields, phone });
  }

  async deleteGroup(id: string): Promise<void> {
    const group = await this.list.rows.groupById(id);
    if (!group) throw new Refusal('not-found', 'There is no such group.', { field: 'item' });
    if (isBuiltIn(group.kind))
      throw new Refusal('conflict', 'A built-in group cannot be deleted.', {
        code: 'ErrorCannotDeleteObject',
        field: 'item',
      });
    await this.list.removeGroup(id);
  }

  async contact(id: string): Promise<StoredContact> {
    const contact = await this.list.rows.storedContact(id);
    if (!contact) throw new Refusal('not-found', 'There is no such contact.', { field: 'item' });
    return contact;
  }

  /** The contact's new address on the IM list, or undefined if that is unchanged. A phone contact keeps its tel URI. */
  private async addressAfter(contact: StoredContact, contactFields: ContactFields): Promise<ImAddress | undefined> {
    if (!isListed(contact) || contact.phone) return undefined;
    const address = await this.list.checkedListAddress(contact.id, contactFields);
    return address.spelling === contact.address ? undefined : address;
  }

  private async checkConflicts(
    contact: StoredContact,
    fields: readonly ContactFieldName[],
    { changeKey, resolution }: Precondition,
  ): Promise<void> {
    if (resolution === 'AlwaysOverwrite' || changeKey === contact.stamp) return;
    if (!changeKey)
      throw new Refusal('invalid', `${resolution} needs the item's ChangeKey.`, {
        code: 'ErrorChangeKeyRequiredForWriteOperations',
        field: 'item',
      });
    const changedSince =
      resolution === 'AutoResolve' ? await this.list.rows.fieldsChangedSince(contact.id, changeKey) : undefined;
    if (!changedSince)
      throw new Refusal('conflict', "The ChangeKey is not the item's current one. Read the item again.", {
        field: 'changeKey',
      });
    const conflicting = fields.filter((field) => changedSince.includes(field));
    if (conflicting.length > 0)
      throw new Refusal('conflict', `${conflicting.join(', ')} changed after that ChangeKey. Read the item again.`, {
        field: 'changeKey',
      });
  }
}

function phoneAfter(
  { phone, folderId }: StoredContact,
  contactFields: ContactFields,
  changed: readonly ContactFieldName[],
): StoredContact['phone'] {
  if (!phone) return null;
  if (changed.includes(TEL_URI_FIELD) || changed.includes(PHONE_SIP_ADDRESS_FIELD)) {
    throw new Refusal('invalid', 'TelUri and ImContactSipUriAddress are set by AddNewTelUriContactToGroup.', {
      code: 'ErrorInvalidPropertySet',
      field: 'contactFields',
    });
  }
  if (isInBook({ folderId })) return phone;
  if (contactFields.OtherTelephone === undefined)
    throw new Refusal('invalid', 'A phone contact needs its OtherTelephone.', {
      code: 'ErrorInvalidPropertyDelete',
      field: 'contactFields',
    });
  return { ...phone, number: contactFields.OtherTelephone };
}
