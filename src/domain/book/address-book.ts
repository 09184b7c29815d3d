import type { ImAddress } from '../address.js';
import type { ImList } from '../list/im-list.js';
import { isBuiltIn, isListed, type StoredContact, withoutListing } from '../list/model.js';
import { Refusal } from '../refusal.js';
import {
  type ContactFieldName,
  type ContactFields,
  differingFields,
  listAddressOf,
  withoutFields,
} from './contact-fields.js';
import { type Photo, withPhoto } from './contact-photo.js';
import { checkedContactFields } from './field-validation.js';
import type { FolderTree } from './folder-tree.js';
import { CONTACTS, isInBook } from './folders.js';
import { GROUP_CLASS, isPersonalGroup } from './group-members.js';
import { contactFieldsOf, PHONE_SIP_ADDRESS_FIELD, TEL_URI_FIELD } from './items.js';
import { detachFromImList } from './moves.js';
import { composedName, withoutNameAsSubject, withUpdatedFileAs } from './names.js';
import { withoutShownPhotoLine } from './vcard-lines.js';

export interface Precondition {
  readonly changeKey: string | undefined;
  readonly resolution: 'NeverOverwrite' | 'AutoResolve' | 'AlwaysOverwrite';
}

/** These fields are stored in columns of their own, not in the contact's `contactFields` JSON. */
const FIELDS_WITH_OWN_COLUMNS: readonly ContactFieldName[] = ['DisplayName', TEL_URI_FIELD, PHONE_SIP_ADDRESS_FIELD];

export const ALWAYS_OVERWRITE: Precondition = { changeKey: undefined, resolution: 'AlwaysOverwrite' };

export const noSuchContact = (): Refusal => new Refusal('not-found', 'There is no such contact.', { field: 'item' });

function checkKind(isGroup: boolean, contactFields: ContactFields): void {
  if (isGroup !== isPersonalGroup(contactFields))
    throw new Refusal('invalid', `ItemClass must be ${isGroup ? GROUP_CLASS : 'IPM.Contact'} or a class below it.`, {
      code: 'ErrorObjectTypeChanged',
      field: 'contactFields',
    });
  if (!isGroup && contactFields.Members)
    throw new Refusal('invalid', 'Only a group has members.', {
      code: 'ErrorInvalidPropertySet',
      field: 'contactFields',
    });
}

/** The rules for contacts and personal groups as items. Each method refuses before it writes, so that a batch can go on after a refusal. */
export class AddressBook {
  constructor(private readonly list: ImList) {}

  /** The folders that the caller can see. */
  async folders(): Promise<FolderTree> {
    const { tree } = await this.list.revision.folders();
    return this.list.granted?.visibleTree(tree) ?? tree;
  }

  /** The contacts with these UIDs that the caller can see. */
  async contactsWithUids(uids: readonly string[]): Promise<{ contact: StoredContact }[]> {
    const found = await this.list.rows.contactsWithUids(uids);
    return found.flatMap((contact) => (this.list.granted?.canSee(contact) === false ? [] : [{ contact }]));
  }

  async create(
    kind: 'contact' | 'group',
    given: ContactFields,
    folderId = CONTACTS,
    photo?: Photo,
  ): Promise<StoredContact> {
    const { granted, revision } = this.list;
    granted?.checkCanWrite(folderId, 'folder');
    const ItemClass = given.ItemClass ?? (kind === 'group' ? GROUP_CLASS : undefined);
    const contactFields = checkedContactFields(withPhoto({ ...given, ItemClass }, photo));
    checkKind(kind === 'group', contactFields);
    const name =
      contactFields.DisplayName ??
      composedName(contactFields) ??
      (kind === 'group' ? contactFields.Subject : null) ??
      null;
    const details = { name, contactFields: withoutFields(withoutNameAsSubject(contactFields, name), ['DisplayName']) };
    const [contact] = await revision.addAllToBook([details], folderId);
    await this.storeBytes(photo);
    return contact as StoredContact;
  }

  /** Replaces a contact's photo, or with none removes it. */
  async setPhoto(id: string, photo: Photo | undefined): Promise<StoredContact> {
    const contact = await this.update(
      id,
      (contactFields) => withPhoto(photo ? withoutShownPhotoLine(contactFields) : contactFields, photo),
      ALWAYS_OVERWRITE,
    );
    await this.storeBytes(photo);
    return contact;
  }

  /**
   * Updates an address-book contact or a quick contact. If its address changes, its entry on the IM list changes too.
   */
  async update(
    id: string,
    edit: (contactFields: ContactFields) => ContactFields,
    precondition: Precondition,
  ): Promise<StoredContact> {
    const stored = await this.contact(id, 'write');
    const { granted } = this.list;
    // A grantee sees nothing of the IM list.
    const contact = granted ? withoutListing(stored) : stored;
    const before = contactFieldsOf(contact);
    const edited = checkedContactFields(edit(before));
    checkKind(isPersonalGroup(before), edited);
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
    if (granted) {
      // The owner's IM list keeps its entry, since a new address there would gain the owner's presence.
      const keepsAddress = stored.phone !== null || listAddressOf(before) === listAddressOf(contactFields);
      const target = keepsAddress ? stored : await detachFromImList(this.list, stored);
      return this.list.revision.changeContact(target, { name: name ?? null, contactFields });
    }
    const phone = phoneAfter(contact, after, fields);
    const address = await this.addressAfter(contact, contactFields);
    const moved = address ? await this.list.revision.setListing(contact, address) : contact;
    return this.list.revision.changeContact(moved, { name: name ?? null, contactFields, phone });
  }

  async deleteGroup(id: string): Promise<void> {
    const group = this.list.granted ? undefined : await this.list.rows.groupById(id);
    if (!group) throw new Refusal('not-found', 'There is no such group.', { field: 'item' });
    if (isBuiltIn(group.kind))
      throw new Refusal('conflict', 'A built-in group cannot be deleted.', {
        code: 'ErrorCannotDeleteObject',
        field: 'item',
      });
    await this.list.removeGroup(id);
  }

  /** A contact or a personal group that the caller may read, or also write. */
  async contact(id: string, access: 'read' | 'write'): Promise<StoredContact> {
    const { rows, granted } = this.list;
    const contact = await rows.storedContact(id);
    if (!contact || granted?.canSee(contact) === false) throw noSuchContact();
    if (access === 'write') granted?.checkCanWrite(contact.folderId, 'item');
    return contact;
  }

  private async storeBytes(photo: Photo | undefined): Promise<void> {
    if (photo) await this.list.rows.photos.put(photo.fields.PhotoId, photo.bytes);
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
