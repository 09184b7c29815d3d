import type { Contract } from '../../formats/contract/contract.js';
import type { Requests } from '../../formats/contract/types.generated.js';
import { RequestXml } from '../../formats/json/request.js';
import { ENVELOPE_NS, NS } from '../../xml/namespaces.js';
import type { Example } from './api.js';
import type { Thing, Things } from './example-values.js';

type Name = keyof Requests;
type Examples = { readonly [One in Name]?: (real: (thing: Thing) => string, things: Things) => Requests[One] };

const ALL = { BaseShape: 'AllProperties' } as const;
const CONTACTS = { Id: 'contacts' } as const;
const FIRST_PAGE = { MaxEntriesReturned: 20, Offset: 0, BasePoint: 'Beginning' } as const;
const ONE_PIXEL_GIF = 'R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=';

const LIST = {
  GetImItemList: () => ({}),
  GetImItems: (real) => ({ ContactIds: { ItemId: [{ Id: real('a contact') }] } }),
  GetImContactDetails: () => ({}),
  GetImListChanges: (_, { version }) => ({ SinceVersion: Math.max(1, version - 1) }),
  AddNewImContactToGroup: () => ({ ImAddress: 'sip:bob@example.com', DisplayName: 'Bob' }),
  AddNewTelUriContactToGroup: () => ({
    TelUriAddress: 'tel:+14255550100',
    ImContactSipUriAddress: 'sip:+14255550100@example.com',
    ImTelephoneNumber: '+1 425 555 0100',
  }),
  AddImContactToGroup: (real) => ({
    ContactId: { Id: real('a contact') },
    GroupId: { Id: real('a group of your own') },
  }),
  AddImGroup: () => ({ DisplayName: 'New group' }),
  AddDistributionGroupToImList: (_, { ids }) => ({
    SmtpAddress: ids['a distribution list in the directory'] ?? 'team@example.com',
  }),
  SetImGroup: (real) => ({ GroupId: { Id: real('a group of your own') }, NewDisplayName: 'Renamed group' }),
  UpdateImContact: (real) => ({ ContactId: { Id: real('a contact') }, DisplayName: 'Renamed contact' }),
  UpdateImGroup: (real) => ({ GroupId: { Id: real('a group of your own') }, ExternalUri: 'https://example.com/team' }),
  TagImContact: (real) => ({ ContactId: { Id: real('a contact') } }),
  UntagImContact: (real) => ({ ContactId: { Id: real('a contact') } }),
  RemoveImContactFromGroup: (real) => ({
    ContactId: { Id: real('a contact') },
    GroupId: { Id: real('a group of your own') },
  }),
  RemoveContactFromImList: (real) => ({ ContactId: { Id: real('a contact') } }),
  RemoveImGroup: (real) => ({ GroupId: { Id: real('a group of your own') } }),
  RemoveDistributionGroupFromImList: (real) => ({ GroupId: { Id: real('a distribution group') } }),
  SetImListMigrationCompleted: () => ({ ImListMigrationCompleted: true }),
} satisfies Examples;

const PEOPLE = {
  FindPeople: () => ({
    IndexedPageItemView: FIRST_PAGE,
    ParentFolderId: { DistinguishedFolderId: { Id: 'directory' } },
  }),
  GetPersona: (real) => ({ PersonaId: { Id: real('a persona') } }),
  ResolveNames: (_, { address }) => ({ ReturnFullContactData: true, UnresolvedEntry: [address] }),
  ExpandDL: (real) => ({ Mailbox: { EmailAddress: real('a distribution list in the directory') } }),
  SetUserPhoto: (_, { address }) => ({ Email: address, Content: ONE_PIXEL_GIF }),
  GetUserPhoto: (_, { address }) => ({ Email: address, SizeRequested: 'HR48x48' }),
} satisfies Examples;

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
  GetItem: (real) => ({ ItemShape: ALL, ItemIds: { ItemId: [{ Id: real('a contact in the address book') }] } }),
  UpdateItem: (real) => ({
    ConflictResolution: 'AlwaysOverwrite',
    ItemChanges: {
      ItemChange: [
        {
          ItemId: { Id: real('a contact in the address book') },
          Updates: {
            SetItemField: [{ FieldURI: { FieldURI: 'contacts:JobTitle' }, Contact: { JobTitle: 'Engineer' } }],
          },
        },
      ],
    },
  }),
  DeleteItem: (real) => ({
    DeleteType: 'HardDelete',
    ItemIds: { ItemId: [{ Id: real('a contact in the address book') }] },
  }),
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
  GetEvents: (real) => ({ SubscriptionId: real('a pull subscription'), Watermark: real('a watermark') }),
  GetStreamingEvents: (real) => ({
    SubscriptionIds: { SubscriptionId: [real('a streaming subscription')] },
    ConnectionTimeout: 1,
  }),
  Unsubscribe: (real) => ({ SubscriptionId: real('a pull subscription') }),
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
  RenewEndpoint: (real) => ({ EndpointId: real('an endpoint') }),
  EndEndpoint: (real) => ({ EndpointId: real('an endpoint') }),
  GetSubscribers: () => ({}),
  AcknowledgeSubscribers: (real) => ({ Subscriber: [real('a subscriber')] }),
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

export function exampleFor(contract: Contract, name: Name, things: Things): Example {
  const lacking: string[] = [];
  const real = (thing: Thing): string => {
    const id = things.ids[thing];
    if (id === undefined) lacking.push(thing);
    return id ?? 'MISSING';
  };
  const { text } = new RequestXml(contract.messagesOf(name).request, EXAMPLES[name](real, things));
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
