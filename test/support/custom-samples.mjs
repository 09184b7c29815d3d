// The content of the requests that the XSD alone does not tell how to write, and the items that they name.
import { Caller, idOf, textOf } from './caller.mjs';
import { envelope } from './envelope.mjs';

const whole = (name) => `<m:${name}><t:BaseShape>AllProperties</t:BaseShape></m:${name}>`;
const folder = (name, id) => `<m:${name}><t:FolderId Id="${id('folder')}"/></m:${name}>`;
const CONTACTS = '<t:DistinguishedFolderId Id="contacts"/>';
const TOP = '<m:ParentFolderId><t:DistinguishedFolderId Id="msgfolderroot"/></m:ParentFolderId>';
const EVENT_TYPES = '<t:EventTypes><t:EventType>CreatedEvent</t:EventType></t:EventTypes>';
const email = (address) => `<t:EmailAddresses><t:Entry Key="EmailAddress1">${address}</t:Entry></t:EmailAddresses>`;
const card = (name, address) =>
  `<m:Items><t:Contact><t:DisplayName>${name}</t:DisplayName>${email(address)}</t:Contact></m:Items>`;
const photo = (address, bytes) => `<m:Email>${address}</m:Email><m:Content>${btoa(bytes)}</m:Content>`;
const pull = (folders) =>
  `<m:PullSubscriptionRequest><t:FolderIds>${folders}</t:FolderIds>${EVENT_TYPES}<t:Timeout>10</t:Timeout></m:PullSubscriptionRequest>`;
const publication = (category, container, value, attributes = '') =>
  `<u:Publication Category="${category}" Instance="0" Container="${container}" Version="0" ${attributes}>${value}</u:Publication>`;
const whileLive = (endpoint) => `ExpireType="endpoint" EndpointId="${endpoint}"`;
const contactCard = (title) =>
  `<contactCard xmlns="http://schemas.microsoft.com/2006/09/sip/contactcard"><title>${title}</title></contactCard>`;
const member = (container, address) =>
  `<u:Container Id="${container}"><u:Add Type="user" Value="${address}"/></u:Container>`;
const bookNamed = (name) => `<t:ContactsFolder><t:DisplayName>${name}</t:DisplayName></t:ContactsFolder>`;
const book = (name, id) => `<m:${name}><t:FolderId Id="${id('book')}"/></m:${name}>`;
const cardToBook = (id) => `${book('ToFolderId', id)}<m:ItemIds><t:ItemId Id="${id('card')}"/></m:ItemIds>`;
const bookToContacts = (id) => folder('ToFolderId', id) + book('FolderIds', id);
const contactPhoto = (id, bytes) =>
  `<m:ParentItemId Id="${id}"/><m:Attachments><t:FileAttachment><t:IsContactPhoto>true</t:IsContactPhoto><t:Content>${btoa(bytes)}</t:Content></t:FileAttachment></m:Attachments>`;
const attachment = (id) => `<m:AttachmentIds><t:AttachmentId Id="${id('attachment')}"/></m:AttachmentIds>`;
const CAPABILITY = '<u:Capability Name="text" Render="true"/>';

/** `id` takes the kind of an item that `populateMailbox` makes. Tests also try a foreign and a malformed id for each. */
export const CUSTOM_SAMPLES = {
  AcknowledgeSubscribers: (id) => `<u:Subscriber>${id('subscriber')}</u:Subscriber>`,
  AddNewImContactToContainer: (id) =>
    `<u:ImAddress>new@example.com</u:ImAddress><u:GroupId Id="${id('group')}"/><u:ContainerId>300</u:ContainerId>`,
  ConvertId: (id) => ({
    attributes: 'DestinationFormat="HexEntryId"',
    content: `<m:SourceIds><t:AlternateId Format="EwsId" Id="${id('card')}" Mailbox="any@example.com"/></m:SourceIds>`,
  }),
  CopyFolder: bookToContacts,
  CopyItem: cardToBook,
  CreateAttachment: (id) => contactPhoto(id('card'), 'GIF89a new'),
  CreateFolder: (id) => `${folder('ParentFolderId', id)}<m:Folders>${bookNamed('New')}</m:Folders>`,
  CreateItem: (id) => folder('SavedItemFolderId', id) + card('New', 'new@example.com'),
  DeleteAttachment: attachment,
  DeleteFolder: (id) => ({ attributes: 'DeleteType="MoveToDeletedItems"', content: book('FolderIds', id) }),
  DeleteItem: (id) => ({
    attributes: 'DeleteType="HardDelete"',
    content: `<m:ItemIds><t:ItemId Id="${id('card')}"/></m:ItemIds>`,
  }),
  EmptyFolder: (id) => ({
    attributes: 'DeleteType="SoftDelete" DeleteSubFolders="true"',
    content: folder('FolderIds', id),
  }),
  EndEndpoint: (id) => `<u:EndpointId>${id('endpoint')}</u:EndpointId>`,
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
  GetAttachment: attachment,
  // Anyone may ask about anyone, and her containers decide what they get.
  GetCategories: () => '<u:Publisher>ann@example.com</u:Publisher>',
  GetEvents: (id) => `<m:SubscriptionId>${id('pull')}</m:SubscriptionId><m:Watermark>${id('watermark')}</m:Watermark>`,
  GetFolder: (id) => whole('FolderShape') + folder('FolderIds', id),
  GetItem: (id) => `${whole('ItemShape')}<m:ItemIds><t:ItemId Id="${id('card')}"/></m:ItemIds>`,
  GetPersona: (id) => `<m:PersonaId Id="${id('persona')}"/>`,
  GetStreamingEvents: (id) =>
    `<m:SubscriptionIds><t:SubscriptionId>${id('stream')}</t:SubscriptionId></m:SubscriptionIds><m:ConnectionTimeout>1</m:ConnectionTimeout>`,
  // A photo is for the whole tenant to see, so its address is nothing to steal.
  GetUserPhoto: () => '<m:Email>ann@example.com</m:Email><m:SizeRequested>HR48x48</m:SizeRequested>',
  MoveFolder: bookToContacts,
  MoveItem: cardToBook,
  PublishCategories: (id) =>
    publication('contactCard', 200, contactCard('New')) + publication('note', 200, '<new/>', whileLive(id('endpoint'))),
  RegisterEndpoint: () => CAPABILITY,
  RenewEndpoint: (id) => `<u:EndpointId>${id('endpoint')}</u:EndpointId><u:LeaseSeconds>86400</u:LeaseSeconds>`,
  ResolveNames: (id) => ({
    attributes: 'ReturnFullContactData="true"',
    content: `${folder('ParentFolderIds', id)}<m:UnresolvedEntry>Friend</m:UnresolvedEntry>`,
  }),
  SetContainerMembers: () =>
    `${member(310, 'new@example.com')}${member(32000, 'friend@example.com')}<u:Container Id="305" Delete="true"/>`,
  SetUserPhoto: (id) => photo(id('address'), 'GIF89a new'),
  Subscribe: (id) => pull(`<t:FolderId Id="${id('folder')}"/>`),
  SyncFolderHierarchy: (id) => whole('FolderShape') + folder('SyncFolderId', id),
  SyncFolderItems: (id) =>
    `${whole('ItemShape')}${folder('SyncFolderId', id)}<m:Ignore><t:ItemId Id="${id('card')}"/></m:Ignore><m:MaxChangesReturned>10</m:MaxChangesReturned>`,
  Unsubscribe: (id) => `<m:SubscriptionId>${id('pull')}</m:SubscriptionId>`,
  UpdateFolder: (id) => `<m:FolderChanges><t:FolderChange><t:FolderId Id="${id('book')}"/><t:Updates>
      <t:SetFolderField><t:FieldURI FieldURI="folder:DisplayName"/>${bookNamed('New')}</t:SetFolderField>
    </t:Updates></t:FolderChange></m:FolderChanges>`,
  UpdateItem: (id) => ({
    attributes: 'ConflictResolution="AlwaysOverwrite"',
    content: `<m:ItemChanges><t:ItemChange><t:ItemId Id="${id('card')}"/><t:Updates>
      <t:SetItemField><t:FieldURI FieldURI="contacts:DisplayName"/><t:Contact><t:DisplayName>New</t:DisplayName></t:Contact></t:SetItemField>
      <t:SetItemField><t:IndexedFieldURI FieldURI="contacts:EmailAddress" FieldIndex="EmailAddress1"/><t:Contact>${email('new@example.com')}</t:Contact></t:SetItemField>
    </t:Updates></t:ItemChange></m:ItemChanges>`,
  }),
};

/** What another mailbox's item gets, where that is not ErrorNonExistentMailbox. */
export const FOREIGN_ID_CODES = {
  address: 'ErrorAccessDenied',
  endpoint: 'ErrorItemNotFound',
  pull: 'ErrorSubscriptionNotFound',
  stream: 'ErrorSubscriptionNotFound',
  subscriber: 'ErrorItemNotFound',
  watermark: 'ErrorInvalidWatermark',
};

/** Who becomes whose subscriber. Zoe is alone in her tenant. */
const WATCHERS = {
  'ann@example.com': 'bridge@example.com',
  'bob@example.com': 'ann@example.com',
  'bridge@example.com': 'bob@example.com',
};

/**
 * Gives a caller a photo and one item of each kind. The name of each contact has "Friend" in it, to show a leak by, and so
 * has each value that only a friend may see.
 */
export async function createSampleItems(caller) {
  async function call(name, content, by = caller) {
    const tag = name.includes(':') ? name : `m:${name}`;
    const { code, message, root } = await by.post(envelope(`<${tag}>${content}</${tag}>`));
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
  const endpoint = idOf(await call('u:RegisterEndpoint', CAPABILITY), 'Endpoint');
  await call('u:SetContainerMembers', member(305, 'friend@example.com'));
  await call(
    'u:PublishCategories',
    publication('contactCard', 305, contactCard('Friend')) +
      publication('note', 305, '<note>For a Friend</note>', whileLive(endpoint)),
  );
  const subscriber = WATCHERS[caller.address];
  if (subscriber)
    await call('u:GetCategories', `<u:Publisher>${caller.address}</u:Publisher>`, new Caller(caller.url, subscriber));
  const penFriend = idOf(await call('CreateItem', card('Pen Friend', 'pen@example.org')), 'ItemId');
  return {
    address: caller.address,
    attachment: idOf(await call('CreateAttachment', contactPhoto(penFriend, 'GIF89a')), 'AttachmentId'),
    book: idOf(await call('CreateFolder', `${TOP}<m:Folders>${bookNamed('Friends')}</m:Folders>`), 'FolderId'),
    card: penFriend,
    contact: idOf(friend, 'SourceId'),
    distributionGroup,
    endpoint,
    folder: idOf(await call('GetFolder', `${whole('FolderShape')}<m:FolderIds>${CONTACTS}</m:FolderIds>`), 'FolderId'),
    group,
    persona: idOf(friend, 'PersonaId'),
    pull: textOf(pulling, 'SubscriptionId'),
    stream: textOf(streaming, 'SubscriptionId'),
    subscriber,
    watermark: textOf(pulling, 'Watermark'),
  };
}
