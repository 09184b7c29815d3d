// The content of the requests that the XSD alone does not tell how to write, and the things that they name.
import { idOf, textOf } from './caller.mjs';
import { envelope } from './envelope.mjs';

const whole = (name) => `<m:${name}><t:BaseShape>AllProperties</t:BaseShape></m:${name}>`;
const folder = (name, id) => `<m:${name}><t:FolderId Id="${id('folder')}"/></m:${name}>`;
const CONTACTS = '<t:DistinguishedFolderId Id="contacts"/>';
const EVENT_TYPES = '<t:EventTypes><t:EventType>CreatedEvent</t:EventType></t:EventTypes>';
const email = (address) => `<t:EmailAddresses><t:Entry Key="EmailAddress1">${address}</t:Entry></t:EmailAddresses>`;
const card = (name, address) =>
  `<m:Items><t:Contact><t:DisplayName>${name}</t:DisplayName>${email(address)}</t:Contact></m:Items>`;
const photo = (address, bytes) => `<m:Email>${address}</m:Email><m:Content>${btoa(bytes)}</m:Content>`;
const pull = (folders) =>
  `<m:PullSubscriptionRequest><t:FolderIds>${folders}</t:FolderIds>${EVENT_TYPES}<t:Timeout>10</t:Timeout></m:PullSubscriptionRequest>`;

/** `id` takes the name of a thing that `furnish` makes. Each one named is also tried stolen and spoiled. */
export const WRITTEN = {
  CreateItem: (id) => folder('SavedItemFolderId', id) + card('New', 'new@example.com'),
  DeleteItem: (id) => ({
    attributes: 'DeleteType="HardDelete"',
    content: `<m:ItemIds><t:ItemId Id="${id('card')}"/></m:ItemIds>`,
  }),
  ExpandDL: (id) => `<m:Mailbox><t:ItemId Id="${id('group')}"/></m:Mailbox>`,
  FindFolder: (id) => ({
    attributes: 'Traversal="Deep"',
    content: whole('FolderShape') + folder('ParentFolderIds', id),
  }),
  FindItem: (id) => ({
    attributes: 'Traversal="Shallow"',
    content: whole('ItemShape') + folder('ParentFolderIds', id),
  }),
  FindPeople: (id) => `<m:IndexedPageItemView Offset="0" BasePoint="Beginning"/>${folder('ParentFolderId', id)}`,
  GetEvents: (id) => `<m:SubscriptionId>${id('pull')}</m:SubscriptionId><m:Watermark>${id('watermark')}</m:Watermark>`,
  GetFolder: (id) => whole('FolderShape') + folder('FolderIds', id),
  GetItem: (id) => `${whole('ItemShape')}<m:ItemIds><t:ItemId Id="${id('card')}"/></m:ItemIds>`,
  GetPersona: (id) => `<m:PersonaId Id="${id('persona')}"/>`,
  GetStreamingEvents: (id) =>
    `<m:SubscriptionIds><t:SubscriptionId>${id('stream')}</t:SubscriptionId></m:SubscriptionIds><m:ConnectionTimeout>1</m:ConnectionTimeout>`,
  // A photo is for the whole tenant to see, so its address is nothing to steal.
  GetUserPhoto: () => '<m:Email>ann@example.com</m:Email><m:SizeRequested>HR48x48</m:SizeRequested>',
  ResolveNames: (id) => ({
    attributes: 'ReturnFullContactData="true"',
    content: `${folder('ParentFolderIds', id)}<m:UnresolvedEntry>Friend</m:UnresolvedEntry>`,
  }),
  SetUserPhoto: (id) => photo(id('address'), 'GIF89a new'),
  Subscribe: (id) => pull(`<t:FolderId Id="${id('folder')}"/>`),
  SyncFolderHierarchy: (id) => whole('FolderShape') + folder('SyncFolderId', id),
  SyncFolderItems: (id) =>
    `${whole('ItemShape')}${folder('SyncFolderId', id)}<m:Ignore><t:ItemId Id="${id('card')}"/></m:Ignore><m:MaxChangesReturned>10</m:MaxChangesReturned>`,
  Unsubscribe: (id) => `<m:SubscriptionId>${id('pull')}</m:SubscriptionId>`,
  UpdateItem: (id) => ({
    attributes: 'ConflictResolution="AlwaysOverwrite"',
    content: `<m:ItemChanges><t:ItemChange><t:ItemId Id="${id('card')}"/><t:Updates>
      <t:SetItemField><t:FieldURI FieldURI="contacts:DisplayName"/><t:Contact><t:DisplayName>New</t:DisplayName></t:Contact></t:SetItemField>
      <t:SetItemField><t:IndexedFieldURI FieldURI="contacts:EmailAddress" FieldIndex="EmailAddress1"/><t:Contact>${email('new@example.com')}</t:Contact></t:SetItemField>
    </t:Updates></t:ItemChange></m:ItemChanges>`,
  }),
};

/** What another mailbox's thing gets, where that is not ErrorNonExistentMailbox. */
export const WHEN_STOLEN = {
  address: 'ErrorAccessDenied',
  pull: 'ErrorSubscriptionNotFound',
  stream: 'ErrorSubscriptionNotFound',
  watermark: 'ErrorInvalidWatermark',
};

/** Gives a caller a photo and one of each thing. The name of each contact has "Friend" in it, to show a leak by. */
export async function makeThings(caller) {
  async function call(name, content) {
    const { code, message, root } = await caller.post(envelope(`<m:${name}>${content}</m:${name}>`));
    if (code !== 'NoError') throw new Error(`${name}: ${message}`);
    return root;
  }
  const group = await caller.addGroup('Team');
  const friend = await caller.succeed('AddNewImContactToGroup', {
    ImAddress: 'friend@example.com',
    DisplayName: 'Friend',
    GroupId: group,
  });
  const distributionGroup = await caller.addDistributionGroup('sales@example.com', 'Sales');
  const pulling = await call('Subscribe', pull(CONTACTS));
  const streaming = await call(
    'Subscribe',
    `<m:StreamingSubscriptionRequest SubscribeToAllFolders="true">${EVENT_TYPES}</m:StreamingSubscriptionRequest>`,
  );
  await call('SetUserPhoto', photo(caller.address, 'GIF89a'));
  return {
    address: caller.address,
    card: idOf(await call('CreateItem', card('Pen Friend', 'pen@example.org')), 'ItemId'),
    contact: idOf(friend, 'SourceId'),
    distributionGroup,
    folder: idOf(await call('GetFolder', `${whole('FolderShape')}<m:FolderIds>${CONTACTS}</m:FolderIds>`), 'FolderId'),
    group,
    persona: idOf(friend, 'PersonaId'),
    pull: textOf(pulling, 'SubscriptionId'),
    stream: textOf(streaming, 'SubscriptionId'),
    watermark: textOf(pulling, 'Watermark'),
  };
}
