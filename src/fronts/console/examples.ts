import type { Contract } from '../../formats/contract/contract.js';
import type { Requests } from '../../formats/contract/types.generated.js';
import { RequestXml } from '../../formats/json/request.js';
import { ENVELOPE_NS, NS } from '../../xml/namespaces.js';
import type { Example } from './api.js';
import type { ExampleIdKind, ExampleValues } from './example-values.js';

type Name = keyof Requests;
type IdOf = (kind: ExampleIdKind) => string;
type Examples = {
  readonly [One in Name]?: (idOf: IdOf, values: ExampleValues) => Requests[One];
};

const ALL = { BaseShape: 'AllProperties' } as const;
const CONTACTS = { Id: 'contacts' } as const;
const FIRST_PAGE = { MaxEntriesReturned: 20, Offset: 0, BasePoint: 'Beginning' } as const;
const ONE_PIXEL_GIF = 'R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=';

const LIST = {
  GetImItemList: () => ({}),
  GetImItems: (idOf) => ({ ContactIds: { ItemId: [{ Id: idOf('a contact') }] } }),
  GetImContactDetails: () => ({}),
  GetImListChanges: (_, { version }) => ({ SinceVersion: Math.max(1, version - 1) }),
  AddNewImContactToGroup: () => ({ ImAddress: 'sip:bob@example.com', DisplayName: 'Bob' }),
  AddNewTelUriContactToGroup: () => ({
    TelUriAddress: 'tel:+14255550100',
    ImContactSipUriAddress: 'sip:+14255550100@example.com',
    ImTelephoneNumber: '+1 425 555 0100',
  }),
  AddImContactToGroup: (idOf) => ({
    ContactId: { Id: idOf('a contact') },
    GroupId: { Id: idOf('a group of your own') },
  }),
  AddImGroup: () => ({ DisplayName: 'New group' }),
  AddDistributionGroupToImList: (_, { ids }) => ({
    SmtpAddress: ids['a distribution list in the directory'] ?? 'team@example.com',
  }),
  SetImGroup: (idOf) => ({ GroupId: { Id: idOf('a group of your own') }, NewDisplayName: 'Renamed group' }),
  UpdateImContact: (idOf) => ({ ContactId: { Id: idOf('a contact') }, DisplayName: 'Renamed contact' }),
  UpdateImGroup: (idOf) => ({ GroupId: { Id: idOf('a group of your own') }, ExternalUri: 'https://example.com/team' }),
  TagImContact: (idOf) => ({ ContactId: { Id: idOf('a contact') } }),
  UntagImContact: (idOf) => ({ ContactId: { Id: idOf('a contact') } }),
  RemoveImContactFromGroup: (idOf) => ({
    ContactId: { Id: idOf('a contact') },
    GroupId: { Id: idOf('a group of your own') },
  }),
  RemoveContactFromImList: (idOf) => ({ ContactId: { Id: idOf('a contact') } }),
  RemoveImGroup: (idOf) => ({ GroupId: { Id: idOf('a group of your own') } }),
  RemoveDistributionGroupFromImList: (idOf) => ({ GroupId: { Id: idOf('a distribution group') } }),
  SetImListMigrationCompleted: () => ({ ImListMigrationCompleted: true }),
} satisfies Examples;

const PEOPLE = {
  FindPeople: () => ({
    IndexedPageItemView: FIRST_PAGE,
    ParentFolderId: { DistinguishedFolderId: { Id: 'directory' } },
  }),
  GetPersona: (idOf) => ({ PersonaId: { Id: idOf('a persona') } }),
  ResolveNames: (_, { address }) => ({ ReturnFullContactData: true, UnresolvedEntry: [address] }),
  ExpandDL: (idOf) => ({ Mailbox: { EmailAddress: idOf('a distribution list in the directory') } }),
  SetUserPhoto: (_, { address }) => ({ Email: address, Content: ONE_PIXEL_GIF }),
  GetUserPhoto: (_, { address }) => ({ Email: address, SizeRequested: 'HR48x48' }),
} satisfies Examples;

const ownBook = (idOf: IdOf): Requests['DeleteFolder']['FolderIds'] => ({
  FolderId: [{ Id: idOf('a book of your own') }],
});
const bookToContacts = (idOf: IdOf): Requests['MoveFolder'] => ({
  ToFolderId: { DistinguishedFolderId: CONTACTS },
  FolderIds: ownBook(idOf),
});
const contactToBook = (idOf: IdOf): Requests['MoveItem'] => ({
  ToFolderId: { FolderId: { Id: idOf('a book of your own') } },
  ItemIds: { ItemId: [{ Id: idOf('a contact in the address book') }] },
});

const contactPhoto = (idOf: IdOf): Requests['DeleteAttachment'] => ({
  AttachmentIds: { AttachmentId: [{ Id: idOf('a contact with a photo') }] },
});

const ITEMS = {
  GetFolder: () => ({ FolderShape: ALL, FolderIds: { DistinguishedFolderId: [CONTACTS] } }),
  FindFolder: () => ({
    Traversal: 'Deep',
    FolderShape: ALL,
    ParentFolderIds: { DistinguishedFolderId: [{ Id: 'root' }] },
  }),
  FindItem: () => ({
    Traversal: 'Shallow',
    ItemShape: ALL,
    IndexedPageItemView: FIRST_PAGE,
    ParentFolderIds: { DistinguishedFolderId: [CONTACTS] },
  }),
  CreateItem: () => ({
    Items: {
      Contact: [
        {
          GivenName: 'Carol',
          Surname: 'Example',
          EmailAddresses: { Entry: [{ Key: 'EmailAddress1', $value: 'carol@example.com' }] },
        },
      ],
    },
  }),
  GetItem: (idOf) => ({ ItemShape: ALL, ItemIds: { ItemId: [{ Id: idOf('a contact in the address book') }] } }),
  UpdateItem: (idOf) => ({
    ConflictResolution: 'AlwaysOverwrite',
    ItemChanges: {
      ItemChange: [
        {
          ItemId: { Id: idOf('a contact in the address book') },
          Updates: {
            SetItemField: [{ FieldURI: { FieldURI: 'contacts:JobTitle' }, Contact: { JobTitle: 'Engineer' } }],
          },
        },
      ],
    },
  }),
  DeleteItem: (idOf) => ({
    DeleteType: 'HardDelete',
    ItemIds: { ItemId: [{ Id: idOf('a contact in the address book') }] },
  }),
  CreateFolder: () => ({
    ParentFolderId: { DistinguishedFolderId: CONTACTS },
    Folders: { ContactsFolder: [{ DisplayName: 'New book' }] },
  }),
  UpdateFolder: (idOf) => ({
    FolderChanges: {
      FolderChange: [
        {
          FolderId: { Id: idOf('a book of your own') },
          Updates: {
            SetFolderField: [
              { FieldURI: { FieldURI: 'folder:DisplayName' }, ContactsFolder: { DisplayName: 'Renamed book' } },
            ],
          },
        },
      ],
    },
  }),
  CopyItem: contactToBook,
  MoveItem: contactToBook,
  CreateAttachment: (idOf) => ({
    ParentItemId: { Id: idOf('a contact in the address book') },
    Attachments: { FileAttachment: [{ IsContactPhoto: true, Content: ONE_PIXEL_GIF }] },
  }),
  GetAttachment: contactPhoto,
  DeleteAttachment: contactPhoto,
  ConvertId: (idOf, { address }) => ({
    DestinationFormat: 'HexEntryId',
    SourceIds: { AlternateId: [{ Format: 'EwsId', Id: idOf('a contact in the address book'), Mailbox: address }] },
  }),
  CopyFolder: bookToContacts,
  MoveFolder: bookToContacts,
  EmptyFolder: (idOf) => ({ DeleteType: 'MoveToDeletedItems', DeleteSubFolders: false, FolderIds: ownBook(idOf) }),
  DeleteFolder: (idOf) => ({ DeleteType: 'MoveToDeletedItems', FolderIds: ownBook(idOf) }),
} satisfies Examples;

const SYNC = {
  SyncFolderItems: () => ({
    ItemShape: ALL,
    SyncFolderId: { DistinguishedFolderId: CONTACTS },
    MaxChangesReturned: 20,
  }),
  SyncFolderHierarchy: () => ({ FolderShape: ALL }),
  Subscribe: () => ({
    PullSubscriptionRequest: {
      SubscribeToAllFolders: true,
      EventTypes: { EventType: ['CreatedEvent', 'ModifiedEvent', 'DeletedEvent'] },
      Timeout: 30,
    },
  }),
  GetEvents: (idOf) => ({ SubscriptionId: idOf('a pull subscription'), Watermark: idOf('a watermark') }),
  GetStreamingEvents: (idOf) => ({
    SubscriptionIds: { SubscriptionId: [idOf('a streaming subscription')] },
    ConnectionTimeout: 1,
  }),
  Unsubscribe: (idOf) => ({ SubscriptionId: idOf('a pull subscription') }),
} satisfies Examples;

const PRIVACY = {
  GetProvisioning: () => ({}),
  GetContainers: () => ({}),
  SetContainerMembers: () => ({ Container: [{ Id: 300, Add: [{ Type: 'user', Value: 'bob@example.com' }] }] }),
  AddNewImContactToContainer: () => ({ ImAddress: 'sip:bob@example.com', DisplayName: 'Bob', ContainerId: 300 }),
  SetPrivacyMode: () => ({ Enabled: false }),
  PublishCategories: (_, { noteVersion }) => ({
    Publication: [
      {
        Category: 'note',
        Instance: 0,
        Container: 200,
        Version: noteVersion,
        $xml: '<note xmlns="urn:example">Back on Monday</note>',
      },
    ],
  }),
  GetCategories: (_, { address }) => ({ Publisher: [address], Category: ['contactCard', 'note', 'state'] }),
  RegisterEndpoint: () => ({ LeaseSeconds: 600, Capability: [{ Name: 'text', Render: true, Capture: true }] }),
  RenewEndpoint: (idOf) => ({ EndpointId: idOf('an endpoint') }),
  EndEndpoint: (idOf) => ({ EndpointId: idOf('an endpoint') }),
  GetSubscribers: () => ({}),
  AcknowledgeSubscribers: (idOf) => ({ Subscriber: [idOf('a subscriber')] }),
} satisfies Examples;

const TOPICS = {
  'IM list': LIST,
  People: PEOPLE,
  'Address book': ITEMS,
  'Sync and notifications': SYNC,
  Privacy: PRIVACY,
};

/** The compiler asks for an example of each new operation here. */
const EXAMPLES: Required<Examples> = { ...LIST, ...PEOPLE, ...ITEMS, ...SYNC, ...PRIVACY };

/** In the order in which they are best read. */
export const EXAMPLE_NAMES = Object.keys(EXAMPLES) as Name[];

export function topicOf(name: Name): string {
  return Object.entries(TOPICS).find(([, examples]) => name in examples)?.[0] ?? '';
}

export function exampleFor(contract: Contract, name: Name, values: ExampleValues): Example {
  const lacking: string[] = [];
  const idOf = (kind: ExampleIdKind): string => {
    const id = values.ids[kind];
    if (id === undefined) lacking.push(kind);
    return id ?? 'MISSING';
  };
  const { text } = new RequestXml(contract.messagesOf(name).request, EXAMPLES[name](idOf, values));
  const declarations = (['m', 't', 'u'] as const)
    .filter((prefix) => prefix === 't' || text.includes(`<${prefix}:`))
    .map((prefix) => `\n    xmlns:${prefix}="${NS[prefix]}"`);
  const envelope = `<s:Envelope xmlns:s="${ENVELOPE_NS['1.1']}"${declarations.join('')}>
  <s:Header>
    <t:RequestServerVersion Version="Exchange2013"/>
  </s:Header>
  <s:Body>
${text.replace(/^/gm, '    ')}
  </s:Body>
</s:Envelope>`;
  return { envelope, lacking };
}
