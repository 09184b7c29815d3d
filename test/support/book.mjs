// Requests for the address book, as the typed client takes them.
import { createClient } from '../../dist/index.js';
import { PASSWORD } from './caller.mjs';
import { choicesOf } from './internals.mjs';

export const clientOf = ({ url, address }, options) =>
  createClient({ url, user: address, password: PASSWORD, attempts: 1, ...options });

export const field = (FieldURI) => ({ FieldURI: { FieldURI } });
export const entryOf = (FieldURI, FieldIndex) => ({ IndexedFieldURI: { FieldURI, FieldIndex } });
/** A well-known folder is given by its name, and a book by its FolderId. */
export const folder = (Id) =>
  typeof Id === 'string'
    ? { DistinguishedFolderId: { Id } }
    : { [Id.Mailbox ? 'DistinguishedFolderId' : 'FolderId']: Id };
/** A well-known folder of another mailbox. */
export const folderOf = (EmailAddress, Id) => ({ Id, Mailbox: { EmailAddress } });
export const folders = (...names) => ({
  [Object.keys(folder(names[0]))[0]]: names.flatMap((name) => Object.values(folder(name))),
});
export const entries = (values) => ({ Entry: Object.entries(values).map(([Key, $value]) => ({ Key, $value })) });
export const pageAt = (Offset = 0, MaxEntriesReturned = 100, BasePoint = 'Beginning') => ({
  Offset,
  MaxEntriesReturned,
  BasePoint,
});
export const compared = (path, Value) => ({ ...path, FieldURIOrConstant: { Constant: { Value } } });
export const WHOLE = { BaseShape: 'AllProperties' };

export const resultsOf = ({ ResponseMessages }) => Object.values(ResponseMessages)[0];
export const codesOf = (response) => resultsOf(response).map(({ ResponseCode }) => ResponseCode);

export const EventTypes = { EventType: ['CreatedEvent', 'ModifiedEvent', 'DeletedEvent'] };
/** Pairs of a type and an event, in order. */
export const eventsIn = (notification) => choicesOf(notification).flatMap((choice) => Object.entries(choice));
/** Pairs of an action and an item, in order. A deleted item has only its `ItemId`. */
export const changesIn = ({ Changes }) =>
  eventsIn(Changes).map(([action, change]) => [action, action === 'Delete' ? change : Object.values(change)[0]]);

/** One user's folders. Each method resolves to the first result, refused or not. */
export class AddressBookClient {
  constructor(caller, options) {
    this.client = clientOf(caller, options);
  }

  async first(operation, request) {
    return resultsOf(await this.client[operation](request))[0];
  }

  /** Resolves to their ids. */
  add(...contacts) {
    return this.addTo(undefined, ...contacts);
  }

  async addTo(name, ...Contact) {
    return resultsOf(await this.client.CreateItem({ SavedItemFolderId: name && folder(name), Items: { Contact } })).map(
      ({ Items, MessageText }) => {
        if (!Items.Contact) throw new Error(MessageText);
        return Items.Contact[0].ItemId;
      },
    );
  }

  async get(id, ItemShape = WHOLE) {
    const { Items } = await this.first('GetItem', { ItemShape, ItemIds: { ItemId: [id] } });
    return (Items.Contact ?? Items.DistributionList)?.[0];
  }

  find(request = {}, name = 'contacts') {
    return this.first('FindItem', {
      Traversal: 'Shallow',
      ItemShape: WHOLE,
      ParentFolderIds: folders(name),
      ...request,
    });
  }

  async names(request, name) {
    const { RootFolder, MessageText } = await this.find(request, name);
    if (!RootFolder) throw new Error(MessageText);
    return Object.values(RootFolder.Items).flatMap((items) => items.map(({ DisplayName }) => DisplayName));
  }

  update(ItemId, Updates, ConflictResolution = 'AlwaysOverwrite') {
    return this.first('UpdateItem', { ConflictResolution, ItemChanges: { ItemChange: [{ ItemId, Updates }] } });
  }

  set(id, name, value, resolution) {
    return this.update(
      id,
      { SetItemField: [{ ...field(`contacts:${name}`), Contact: { [name]: value } }] },
      resolution,
    );
  }

  delete(id, DeleteType = 'HardDelete') {
    return this.first('DeleteItem', { DeleteType, ItemIds: { ItemId: [id] } });
  }

  /** `operation` is MoveItem or CopyItem. */
  transfer(operation, id, to) {
    return this.first(operation, { ToFolderId: folder(to), ItemIds: { ItemId: [id] } });
  }

  /** Resolves to its id. */
  async addBook(DisplayName, parent = 'contacts') {
    const { Folders, MessageText } = await this.createBook(DisplayName, parent);
    if (!Folders) throw new Error(MessageText);
    return Folders.ContactsFolder[0].FolderId;
  }

  createBook(DisplayName, parent = 'contacts') {
    return this.first('CreateFolder', {
      ParentFolderId: folder(parent),
      Folders: { ContactsFolder: [{ DisplayName }] },
    });
  }

  renameBook(id, DisplayName) {
    const Updates = { SetFolderField: [{ ...field('folder:DisplayName'), ContactsFolder: { DisplayName } }] };
    return this.first('UpdateFolder', { FolderChanges: { FolderChange: [{ ...folder(id), Updates }] } });
  }

  /** `operation` is MoveFolder or CopyFolder. */
  transferBook(operation, id, to) {
    return this.first(operation, { ToFolderId: folder(to), FolderIds: folders(id) });
  }

  deleteBook(id, DeleteType = 'HardDelete') {
    return this.first('DeleteFolder', { DeleteType, FolderIds: folders(id) });
  }

  emptyBook(id, DeleteType = 'HardDelete', DeleteSubFolders = false) {
    return this.first('EmptyFolder', { DeleteType, DeleteSubFolders, FolderIds: folders(id) });
  }

  /** Every folder below one, with all its fields. */
  async tree(top = 'root') {
    const request = { Traversal: 'Deep', FolderShape: WHOLE, ParentFolderIds: folders(top) };
    return eventsIn((await this.first('FindFolder', request)).RootFolder.Folders).map(([, found]) => found);
  }

  sync(SyncState, MaxChangesReturned = 512, name = 'contacts', more = {}) {
    return this.first('SyncFolderItems', {
      ItemShape: WHOLE,
      SyncFolderId: folder(name),
      SyncState,
      MaxChangesReturned,
      ...more,
    });
  }

  /** Resolves to its id. A member is a Mailbox. */
  async addGroup(DisplayName, members, name) {
    const DistributionList = [{ DisplayName, Members: { Member: members.map((Mailbox) => ({ Mailbox })) } }];
    const request = { SavedItemFolderId: name && folder(name), Items: { DistributionList } };
    const { Items, MessageText } = await this.first('CreateItem', request);
    if (!Items.DistributionList) throw new Error(MessageText);
    return Items.DistributionList[0].ItemId;
  }

  async members(id) {
    return ((await this.get(id)).Members.Member ?? []).map(({ Mailbox }) => Mailbox);
  }

  setPhoto(ParentItemId, bytes, more) {
    const FileAttachment = [{ IsContactPhoto: true, Content: Buffer.from(bytes).toString('base64'), ...more }];
    return this.first('CreateAttachment', { ParentItemId, Attachments: { FileAttachment } });
  }

  attachment({ Id }) {
    return this.first('GetAttachment', { AttachmentIds: { AttachmentId: [{ Id }] } });
  }

  /** Its bytes as text, or undefined if the contact has none. */
  async photo(id) {
    const { Attachments } = await this.get(id);
    const reply = Attachments && (await this.attachment(Attachments.FileAttachment[0].AttachmentId));
    return reply && atob(reply.Attachments.FileAttachment[0].Content);
  }

  /** `levels` has a level, or a whole Permission, for each address, for Default and for Anonymous. */
  share(id, levels) {
    const Permission = (Array.isArray(levels) ? levels : Object.entries(levels)).map(([who, level]) => ({
      UserId: who.includes('@') ? { PrimarySmtpAddress: who } : { DistinguishedUser: who },
      ...(typeof level === 'string' ? { PermissionLevel: level } : level),
    }));
    const ContactsFolder = { PermissionSet: { Permissions: { Permission } } };
    const Updates = { SetFolderField: [{ ...field('folder:PermissionSet'), ContactsFolder }] };
    return this.first('UpdateFolder', { FolderChanges: { FolderChange: [{ ...folder(id), Updates }] } });
  }

  /** A pull subscription to every folder. */
  subscribe() {
    return this.first('Subscribe', {
      PullSubscriptionRequest: { SubscribeToAllFolders: true, EventTypes, Timeout: 5 },
    });
  }

  async people(QueryString, name, more) {
    const { People } = await this.client.FindPeople({
      IndexedPageItemView: pageAt(),
      ParentFolderId: name && folder(name),
      QueryString,
      ...more,
    });
    return (People.Persona ?? []).map(({ DisplayName }) => DisplayName);
  }
}

// Extended properties: their names, and each as a value, a shape and an update.
export const tagged = (PropertyTag, PropertyType = 'String') => ({ PropertyTag, PropertyType });
export const inSet = (DistinguishedPropertySetId, name, PropertyType = 'String') => ({
  DistinguishedPropertySetId,
  [typeof name === 'number' ? 'PropertyId' : 'PropertyName']: name,
  PropertyType,
});
export const property = (ExtendedFieldURI, Value) => ({
  ExtendedFieldURI,
  ...(Array.isArray(Value) ? { Values: { Value } } : { Value }),
});
export const withProperties = (...ExtendedFieldURI) => ({ ...WHOLE, AdditionalProperties: { ExtendedFieldURI } });
export const propertyValuesOf = ({ ExtendedProperty = [] }) =>
  ExtendedProperty.map(({ Value, Values }) => Values?.Value ?? Value);
export const setProperty = (ExtendedFieldURI, value) => ({
  ExtendedFieldURI,
  Item: { ExtendedProperty: [property(ExtendedFieldURI, value)] },
});

export const photoOf = (bytes) => ({ FileAttachment: [{ IsContactPhoto: true, Content: bytes.toString('base64') }] });
