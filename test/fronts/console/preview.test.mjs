import { expect } from 'chai';
import { Caller, idOf, PASSWORD } from '../../support/caller.mjs';
import { contentsOf } from '../../support/contents.mjs';
import { callContext, envelope, impersonation, NS, operation } from '../../support/envelope.mjs';
import { ACCESS_MODES, OPERATION_NAMES } from '../../support/internals.mjs';
import { seededStore, useNodes } from '../../support/node.mjs';
import { populateMailbox, sampleRequest } from '../../support/sample-requests.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';

const FRIEND = 'Friend (friend@example.com)';
const PEN_FRIEND = 'Pen Friend (pen@example.org)';
const NOTE = 'The note “For a Friend” in container 305 is deleted';

describe("the console's preview of an envelope", () => {
  const startNode = useNodes();
  let db, node, ann, consoleClient, idFor;
  beforeEach(async () => {
    node = await startNode((db = await seededStore()));
    ann = new Caller(node.url, 'ann@example.com');
    consoleClient = await ConsoleClient.signedIn(node.url);
    idFor = await populateMailbox(ann);
  });

  const sentences = (effects) => effects.map(({ subject, change }) => `${subject} ${change}`);
  const lossesIn = ({ effects }) => sentences(effects.filter(({ destructive }) => destructive));
  const preview = (body, headers) => consoleClient.ok('preview', envelope(body, headers));
  const lossesOf = async (body, headers) => lossesIn(await preview(body, headers));
  const send = async (body) => expect((await ann.post(envelope(body))).outcome).to.equal('200 NoError');
  const member = (container, type, value, verb = 'Add') =>
    `<u:SetContainerMembers><u:Container Id="${container}"><u:${verb} Type="${type}" Value="${value}"/></u:Container></u:SetContainerMembers>`;
  const deletion = (...ids) =>
    `<m:DeleteItem DeleteType="HardDelete"><m:ItemIds>${ids.map((id) => `<t:ItemId Id="${id}"/>`).join('')}</m:ItemIds></m:DeleteItem>`;

  /** What the example of each operation that writes destroys on a populated mailbox. */
  const LOSSES = {
    AcknowledgeSubscribers: ['The subscriber bridge@example.com is acknowledged, and no longer shows as new'],
    AddDistributionGroupToImList: [],
    AddImContactToGroup: [],
    AddImGroup: [],
    AddNewImContactToContainer: [],
    AddNewImContactToGroup: [],
    AddNewTelUriContactToGroup: [],
    CopyFolder: [],
    CopyItem: [],
    CreateAttachment: [`${PEN_FRIEND} gets another photo`],
    CreateFolder: [],
    CreateItem: [],
    DeleteAttachment: [`${PEN_FRIEND} loses its photo`],
    DeleteFolder: ['The book “Friends” moves to “Deleted Items/Friends”'],
    DeleteItem: [`${PEN_FRIEND} is deleted`],
    EmptyFolder: [],
    EndEndpoint: ['The endpoint ID (text) is ended', NOTE],
    MoveFolder: [],
    MoveItem: [],
    PublishCategories: [],
    RegisterEndpoint: [],
    RemoveContactFromImList: [`${FRIEND} is deleted`, `${FRIEND} leaves container 305`],
    RemoveDistributionGroupFromImList: ['The group “Sales” (sales@example.com) is deleted'],
    RemoveImContactFromGroup: [`${FRIEND} is deleted`, `${FRIEND} leaves container 305`],
    RemoveImGroup: ['The group “Team” is deleted', `${FRIEND} leaves “Team”, joins “Other Contacts”`],
    RenewEndpoint: [],
    SetContainerMembers: [],
    SetImGroup: ['The group “Team” is renamed “Renamed group”'],
    SetImListMigrationCompleted: ['The list gets the migration state “migrated” in place of “allowed”'],
    SetPrivacyMode: [],
    SetUserPhoto: ['The photo of ann@example.com is replaced'],
    Subscribe: [],
    TagImContact: [],
    Unsubscribe: ['The pull subscription to contacts is ended, for the client that made it too'],
    UntagImContact: [],
    UpdateFolder: ['The book “Friends” is renamed “Renamed book”'],
    UpdateImContact: [`${FRIEND} gets DisplayName “Renamed contact” in place of “Friend”`],
    UpdateImGroup: ['The group “Team” gets ExternalUri “https://example.com/team”'],
    UpdateItem: [`${PEN_FRIEND} gets JobTitle “Engineer”`],
  };

  it('names a new photo, a grant, and a change of a shared book', async () => {
    expect(await lossesOf(sampleRequest('CreateAttachment', idFor))).to.deep.equal([
      `${PEN_FRIEND} gets another photo`,
    ]);
    const sharing = `<m:UpdateFolder><m:FolderChanges><t:FolderChange><t:DistinguishedFolderId Id="contacts"/><t:Updates><t:SetFolderField>
      <t:FieldURI FieldURI="folder:PermissionSet"/><t:ContactsFolder><t:PermissionSet><t:Permissions><t:Permission>
      <t:UserId><t:DistinguishedUser>Default</t:DistinguishedUser></t:UserId><t:PermissionLevel>Editor</t:PermissionLevel>
      </t:Permission></t:Permissions></t:PermissionSet></t:ContactsFolder></t:SetFolderField></t:Updates></t:FolderChange></m:FolderChanges></m:UpdateFolder>`;
    expect(await lossesOf(sharing)).to.deep.equal(['The book “Contacts” gives everyone write access']);
    const bob = new Caller(node.url, 'bob@example.com');
    await bob.post(envelope(sharing));
    const bobsIds = await populateMailbox(bob);
    expect(await lossesOf(deletion(bobsIds('card')))).to.deep.equal(['A shared book of bob@example.com is changed']);
  });

  it('names the contacts that go with a book, or to the trash', async () => {
    const contacts = '<m:FolderIds><t:DistinguishedFolderId Id="contacts"/></m:FolderIds>';
    const emptying = (type) =>
      `<m:EmptyFolder DeleteType="${type}" DeleteSubFolders="true">${contacts}</m:EmptyFolder>`;
    await send(sampleRequest('MoveFolder', idFor));
    expect(await lossesOf(emptying('HardDelete'))).to.deep.equal([
      'The book “Contacts/Friends” is deleted',
      `${PEN_FRIEND} is deleted`,
    ]);
    expect(await lossesOf(emptying('MoveToDeletedItems'))).to.include(`${PEN_FRIEND} moves to “Deleted Items”`);
  });

  it('names what the example of every operation destroys, and stores nothing', async () => {
    const before = await contentsOf(db);
    const found = {};
    for (const name of OPERATION_NAMES) {
      const result = await consoleClient.ok('preview', (await consoleClient.ok(`example?operation=${name}`)).envelope);
      if (ACCESS_MODES[name] === 'read') expect(result, name).to.deep.equal({ effects: [] });
      else found[name] = lossesIn(result).map((loss) => loss.replace(idFor('endpoint'), 'ID'));
    }
    expect(found).to.deep.equal(LOSSES);
    expect(await contentsOf(db)).to.deep.equal(before);
  });

  it('passes over no operation that changes a mailbox', async () => {
    // A read renews the subscription that it reads, and notes its caller as a subscriber.
    const lasting = async () => ({ ...(await contentsOf(db)), subscriptions: [], subscribers: [] });
    const before = await lasting();
    for (const name of OPERATION_NAMES.filter((one) => ACCESS_MODES[one] === 'read')) {
      expect((await ann.postAny(envelope(sampleRequest(name, idFor)))).status, name).to.equal(200);
      expect(await lasting(), name).to.deep.equal(before);
    }
  });

  it('tells an add that renames from one that only adds, however the address is spelled', async () => {
    const add = (ImAddress, DisplayName) => operation('AddNewImContactToGroup', { ImAddress, DisplayName });
    const renamed = `${FRIEND} gets DisplayName “Bob” in place of “Friend”`;
    expect(await lossesOf(add(' SIP:Friend@Example.com', 'Bob'))).to.deep.equal([renamed]);
    expect(await lossesOf(add('friend@example.com', 'Friend'))).to.deep.equal([]);
    expect(await lossesOf(add('friend@example.com'))).to.deep.equal([]);
    expect(
      await lossesOf(
        '<u:AddNewImContactToContainer><u:ImAddress>friend@example.com</u:ImAddress><u:DisplayName>Bob</u:DisplayName><u:ContainerId>300</u:ContainerId></u:AddNewImContactToContainer>',
      ),
    ).to.deep.equal([renamed, `${FRIEND} moves from container 305 to container 300 (Workgroup)`]);

    const phone = (ImTelephoneNumber) =>
      operation('AddNewTelUriContactToGroup', {
        TelUriAddress: 'tel:+14255550100',
        ImContactSipUriAddress: 'sip:desk@example.com',
        ImTelephoneNumber,
      });
    await send(phone('100'));
    expect(await lossesOf(phone('200'))).to.deep.equal([
      'tel:+14255550100 gets OtherTelephone “200” in place of “100”',
    ]);
  });

  it('names whom an addition touches, as no loss', async () => {
    const example = async (name) => (await consoleClient.ok(`example?operation=${name}`)).envelope;
    const tag = await example('TagImContact');
    expect((await consoleClient.ok('preview', tag)).effects).to.deep.equal([
      { subject: FRIEND, change: 'is tagged', destructive: false },
    ]);
    await consoleClient.ok('send', tag);
    expect(lossesIn(await consoleClient.ok('preview', await example('UntagImContact')))).to.deep.equal([
      `${FRIEND} is untagged`,
    ]);
  });

  it('names each item of a batch that would go, namesakes too, and none that would be refused', async () => {
    const create =
      '<m:CreateItem><m:Items><t:Contact><t:DisplayName>Twin</t:DisplayName></t:Contact></m:Items></m:CreateItem>';
    const twin = async () => idOf((await ann.post(envelope(create))).root, 'ItemId');
    const twins = [await twin(), await twin()];
    const builtIn = (await ann.list()).groups[0].id;
    expect(await lossesOf(deletion('MISSING', builtIn, ...twins, idFor('distributionGroup')))).to.deep.equal([
      'The group “Sales” (sales@example.com) is deleted',
      'Twin is deleted',
      'Twin is deleted',
    ]);
  });

  it('tells leaving a group or the list from being deleted', async () => {
    const [ContactId, GroupId] = [idFor('card'), idFor('group')];
    await ann.succeed('AddImContactToGroup', { ContactId });
    await ann.succeed('AddImContactToGroup', { ContactId, GroupId });
    expect(await lossesOf(operation('RemoveImContactFromGroup', { ContactId, GroupId }))).to.deep.equal([
      `${PEN_FRIEND} leaves “Team”`,
    ]);
    expect(await lossesOf(operation('RemoveContactFromImList', { ContactId }))).to.deep.equal([
      `${PEN_FRIEND} leaves the IM list, and stays in the address book`,
    ]);
  });

  it('names what goes with a container, a block that would be lifted, and privacy mode', async () => {
    expect(
      await lossesOf('<u:SetContainerMembers><u:Container Id="305" Delete="true"/></u:SetContainerMembers>'),
    ).to.have.members([
      'Container 305 is deleted',
      `${FRIEND} leaves container 305`,
      'The contactCard “Friend” in container 305 is deleted',
      NOTE,
    ]);
    await send(member(32000, 'domain', 'noise.example'));
    expect(await lossesOf(member(32000, 'domain', 'noise.example', 'Remove'))).to.deep.equal([
      'Everyone at noise.example leaves container 32000 (Blocked)',
    ]);
    expect(await lossesOf(member(300, 'user', 'eve@noise.example'))).to.deep.equal([
      'eve@noise.example moves from container 32000 (Blocked) to container 300 (Workgroup)',
    ]);
    await send('<u:SetPrivacyMode><u:Enabled>true</u:Enabled></u:SetPrivacyMode>');
    const { envelope: example } = await consoleClient.ok('example?operation=SetPrivacyMode');
    expect(lossesIn(await consoleClient.ok('preview', example))).to.deep.equal(['Privacy mode is turned off']);
  });

  it('names a note, a photo and an endpoint that would be overwritten', async () => {
    const example = async () => (await consoleClient.ok('example?operation=PublishCategories')).envelope;
    await consoleClient.ok('send', (await example()).replace('Back on Monday', `Tom &amp; I ${'a'.repeat(100)}`));
    expect(lossesIn(await consoleClient.ok('preview', await example()))).to.deep.equal([
      `The note “Tom & I ${'a'.repeat(72)}…” in container 200 (Colleagues) is replaced by “Back on Monday”`,
    ]);
    expect(await lossesOf(operation('SetUserPhoto', { Email: ann.address, Content: '' }))).to.deep.equal([
      'The photo of ann@example.com is deleted',
    ]);
    const id = `<u:EndpointId>${idFor('endpoint')}</u:EndpointId>`;
    const endpoint = `The endpoint ${idFor('endpoint')} (text)`;
    expect(await lossesOf(`<u:RegisterEndpoint>${id}</u:RegisterEndpoint>`)).to.deep.equal([
      `${endpoint} has its capabilities replaced`,
    ]);
    expect(await lossesOf(`<u:RenewEndpoint>${id}<u:LeaseSeconds>1</u:LeaseSeconds></u:RenewEndpoint>`)).to.deep.equal([
      `${endpoint} has its lease shortened`,
    ]);
  });

  it('reads an envelope as sending does, and finds nothing in one that would be refused', async () => {
    const removal = operation('RemoveImGroup', { GroupId: idFor('group') });
    const respelled = envelope(removal, '', NS.soap12).replaceAll('m:', 'x:').replace('xmlns:m', 'xmlns:x');
    expect(lossesIn(await consoleClient.ok('preview', respelled))).to.deep.equal(LOSSES.RemoveImGroup);
    const stale = '<u:IfListVersion><u:Version>1</u:Version></u:IfListVersion>';
    const halfValid = member(300, 'user', 'friend@example.com').replace('</u:Container>', '$&<u:Container Id="1"/>');
    for (const text of ['', '<', envelope('<m:Unknown/>'), envelope(removal, stale), envelope(halfValid)])
      expect(await consoleClient.ok('preview', text), text).to.deep.equal({ effects: [] });
  });

  it("names another mailbox's contacts only to a caller who may act for it", async () => {
    const body = deletion(idFor('card'));
    const ways = [impersonation(ann.address), callContext({ Mailbox: ann.address })];
    const asAnn = callContext({ User: ann.address, Password: PASSWORD });
    const previewAs = async (user, headers) =>
      (await ConsoleClient.signedIn(node.url, user)).ok('preview', envelope(body, headers));
    for (const headers of ways) {
      const result = await previewAs('bridge@example.com', headers);
      expect([result.mailbox, lossesIn(result)]).to.deep.equal([ann.address, LOSSES.DeleteItem]);
    }
    for (const headers of ['', asAnn, ...ways]) {
      for (const user of ['bob@example.com', 'zoe@other.example'])
        expect(await previewAs(user, headers), `${user} ${headers}`).to.deep.equal({ effects: [] });
    }
    expect(await previewAs('bridge@example.com', '')).to.deep.equal({ effects: [] });
  });
});
