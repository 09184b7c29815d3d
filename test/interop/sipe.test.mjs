// SIPE needs a Lync server, so it is not run. These are requests in its shape, and replies read by its rules.
import { expect } from 'chai';
import { AddressBookClient, entries } from '../support/book.mjs';
import { send } from '../support/caller.mjs';
import { envelope } from '../support/envelope.mjs';
import { useWorld } from '../support/world.mjs';
import { attributeOf } from '../support/xml.mjs';
import { DIRECTORY, PHOTO } from './directory.mjs';

const AUTODISCOVER = 'http://schemas.microsoft.com/exchange/autodiscover/outlook';

/** SIPE follows a path of local names, whatever their namespaces. */
const at = (element, path) =>
  path.split('/').reduce((found, name) => found[0]?.children.filter((child) => child.name === name) ?? [], [element]);
const textAt = (element, path) => at(element, path)[0]?.text;

/** Nothing unless it has both parts. */
function keyOf(element) {
  const [id, changeKey] = ['Id', 'ChangeKey'].map((name) => element && attributeOf(element, name));
  return id && changeKey ? { id, changeKey } : undefined;
}

function buddyKeyOf(persona) {
  const source = at(persona, 'Attributions/Attribution').find(
    (one) => textAt(one, 'IsQuickContact') === 'true' && textAt(one, 'IsHidden') === 'false',
  );
  return source && keyOf(at(source, 'SourceId')[0]);
}

const keyed = (name, { id, changeKey }) => ` <m:${name} Id="${id}" ChangeKey="${changeKey}"/>`;

describe("requests in SIPE's shape", () => {
  const world = useWorld({ ...DIRECTORY, strict: true });

  /** It sends no SOAPAction, and its credentials only after a 401. */
  async function post(url, body, type) {
    const headers = { 'content-type': type };
    const challenge = await send(url, { body, headers });
    expect([challenge.status, challenge.headers['www-authenticate'].split(' ')[0]]).to.deep.equal([401, 'Basic']);
    const reply = await send(url, { body, headers: { ...headers, authorization: world.ann.authorization } });
    expect(reply.status, reply.text).to.equal(200);
    return reply;
  }

  async function call(name, content = '', code = 'NoError') {
    const body = envelope(`<m:${name}>${content}</m:${name}>`, '<t:RequestServerVersion Version="Exchange2013" />');
    const { root } = await post(world.url, `<?xml version="1.0"?>\r\n${body}`, 'text/xml; charset=UTF-8');
    const [response] = at(root, `Body/${name}Response`);
    expect(textAt(response, 'ResponseCode')).to.equal(code);
    return response;
  }

  /** The members of each group that SIPE would keep. */
  async function buddyList() {
    const [list] = at(await call('GetImItemList'), 'ImItemList');
    const buddies = new Map(
      at(list, 'Personas/Persona')
        .filter((persona) => textAt(persona, 'ImAddress') && buddyKeyOf(persona))
        .map((persona) => [buddyKeyOf(persona).id, textAt(persona, 'ImAddress')]),
    );
    return Object.fromEntries(
      at(list, 'Groups/ImGroup')
        .filter((group) => keyOf(at(group, 'ExchangeStoreId')[0]))
        .map((group) => [
          textAt(group, 'DisplayName'),
          at(group, 'MemberCorrelationKey/ItemId').flatMap((member) => buddies.get(attributeOf(member, 'Id')) ?? []),
        ]),
    );
  }

  const addGroup = async (name) =>
    keyOf(at(await call('AddImGroup', `<m:DisplayName>${name}</m:DisplayName>`), 'ImGroup/ExchangeStoreId')[0]);
  const BUILT_IN = { 'Other Contacts': [], Tagged: [], Favorites: [] };

  it('discover the endpoint', async () => {
    const request =
      `<Autodiscover xmlns="${AUTODISCOVER}/requestschema/2006"><Request><EMailAddress>${world.ann.address}</EMailAddress>` +
      `<AcceptableResponseSchema>${AUTODISCOVER}/responseschema/2006a</AcceptableResponseSchema></Request></Autodiscover>`;
    const { root, headers } = await post(new URL('/Autodiscover/Autodiscover.xml', world.url), request, 'text/xml');
    expect(headers['content-type']).to.match(/^text\/xml/);
    const inside = at(root, 'Response/Account/Protocol').find((protocol) => textAt(protocol, 'Type') === 'EXCH');
    expect(textAt(inside, 'EwsUrl')).to.equal(world.url);
  });

  it('keep a buddy list with bare addresses and the first change keys', async () => {
    const [team, family] = [await addGroup('Team'), await addGroup('Family')];
    const added = await call(
      'AddNewImContactToGroup',
      `<m:ImAddress>bob@example.com</m:ImAddress>${keyed('GroupId', team)}`,
    );
    const bobIn = (group) => keyed('ContactId', buddyKeyOf(at(added, 'Persona')[0])) + keyed('GroupId', group);
    await call('AddImContactToGroup', bobIn(family));
    await call('SetImGroup', `${keyed('GroupId', team)}<m:NewDisplayName>R&amp;D</m:NewDisplayName>`);
    const bob = ['bob@example.com'];
    expect(await buddyList()).to.deep.equal({ ...BUILT_IN, 'R&D': bob, Family: bob });

    await call('RemoveImContactFromGroup', bobIn(team));
    await call('RemoveImGroup', keyed('GroupId', team));
    expect(await buddyList()).to.deep.equal({ ...BUILT_IN, Family: bob });
    // SIPE has no other way to remove a buddy.
    await call('RemoveImContactFromGroup', bobIn(family));
    expect(await world.ann.addresses()).to.deep.equal([]);
  });

  it('show a contact of the address book as a buddy', async () => {
    const [{ Id }] = await new AddressBookClient(world.ann).add({
      EmailAddresses: entries({ EmailAddress1: 'cy@example.org' }),
    });
    await world.ann.succeed('AddImContactToGroup', { ContactId: Id, GroupId: (await addGroup('Team')).id });
    expect(await buddyList()).to.deep.equal({ ...BUILT_IN, Team: ['cy@example.org'] });
  });

  it('search the directory by every word', async () => {
    async function search(words) {
      const fields = ['DisplayName', 'CompanyName', 'EmailAddress', 'ImAddress'];
      const paths = fields.map((name) => `<t:FieldURI FieldURI="persona:${name}"/>`).join(' ');
      const found = await call(
        'FindPeople',
        `<m:PersonaShape><t:BaseShape>IdOnly</t:BaseShape><t:AdditionalProperties>${paths}</t:AdditionalProperties></m:PersonaShape>
         <m:IndexedPageItemView Offset="0" MaxEntriesReturned="100" BasePoint="Beginning"/>
         <m:ParentFolderId><t:DistinguishedFolderId Id="directory"/></m:ParentFolderId>
         <m:QueryString>${words}</m:QueryString>`,
      );
      return at(found, 'People/Persona').map((persona) =>
        ['DisplayName', 'CompanyName', 'EmailAddress/EmailAddress', 'ImAddress'].map((path) => textAt(persona, path)),
      );
    }
    for (const words of ['Rene', "René O'Brien Acme", 'rene@example.com'])
      expect(await search(words), words).to.deep.equal([
        ["René O'Brien", 'Acme', 'rene@example.com', 'sip:rene@example.com'],
      ]);
    expect(await search('Rene Elsewhere')).to.deep.equal([]);
  });

  it('get the photo of a buddy who has one', async () => {
    await world.bob.succeed('SetUserPhoto', { Email: world.bob.address, Content: PHOTO });
    const photoOf = async (address, code) =>
      textAt(
        await call('GetUserPhoto', `<m:Email>${address}</m:Email><m:SizeRequested>HR48x48</m:SizeRequested>`, code),
        'PictureData',
      );
    expect(await photoOf('bob@example.com')).to.equal(PHOTO);
    for (const address of ['rene@example.com', 'out@partner.example'])
      expect(await photoOf(address, 'ErrorItemNotFound')).to.equal(undefined);
  });
});
