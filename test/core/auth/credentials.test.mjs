import { expect } from 'chai';
import { PASSWORD, send } from '../../support/caller.mjs';
import { basic, callContext, envelope, escape, impersonation, NS, operation } from '../../support/envelope.mjs';
import { useWorld } from '../../support/world.mjs';

const ODD = { address: 'jürgen@example.com', password: ':pä:ss <w&rd> ', token: 'a.token.ForTests' };
const PROFILE = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-username-token-profile-1.0';

const usernameToken = (user, password, type = 'PasswordText') =>
  `<o:Security xmlns:o="${NS.wsse}" s:mustUnderstand="1"><o:UsernameToken><o:Username>${user}</o:Username>` +
  `<o:Password Type="${PROFILE}#${type}">${escape(password)}</o:Password></o:UsernameToken></o:Security>`;

describe('the call context', () => {
  const world = useWorld({
    users: [{ ...ODD, list: { contacts: [{ address: 'mine@example.com' }] } }, { address: 'locked@example.com' }],
  });
  const list = ({ header = '', authorization }) =>
    send(world.url, {
      body: envelope(operation('GetImItemList'), header),
      headers: authorization ? { authorization } : {},
    });
  const password = callContext({ User: ODD.address, Password: ODD.password });

  const ACCEPTED = {
    'a CallContext with a password': { header: password },
    'a CallContext with a token': { header: callContext({ Token: ODD.token }) },
    'a CallContext with a user and a token': { header: callContext({ User: ODD.address, Token: ODD.token }) },
    'Basic in UTF-8': { authorization: basic(ODD.address, ODD.password) },
    'Basic in Latin-1': { authorization: basic(ODD.address, ODD.password, 'latin1') },
    'Basic in another case and composition': {
      authorization: basic(ODD.address.toUpperCase(), ODD.password.normalize('NFD')),
    },
    Bearer: { authorization: `Bearer ${ODD.token}` },
    'a UsernameToken': { header: usernameToken(ODD.address, ODD.password) },
    'sources that agree': {
      header: password + usernameToken(ODD.address, ODD.password),
      authorization: `bearer ${ODD.token}`,
    },
  };
  for (const [name, credentials] of Object.entries(ACCEPTED)) {
    it(`accepts ${name}`, async () => expect((await list(credentials)).text).to.include('mine@example.com'));
  }

  const ann = basic('ann@example.com', PASSWORD);
  const REFUSED = {
    'a password cut at its colon': { authorization: basic(ODD.address, ':pä') },
    'a trimmed password': { header: callContext({ User: ODD.address, Password: ODD.password.trim() }) },
    'an empty password for a user who has none': { authorization: basic('locked@example.com', '') },
    'a user with no proof': { header: callContext({ User: ODD.address }) },
    'a password with no user': { header: callContext({ Password: ODD.password }) },
    'an unknown token': { authorization: 'Bearer a.b.c' },
    'a token with the name of another user': { header: callContext({ User: 'ann@example.com', Token: ODD.token }) },
    'two callers': { header: password, authorization: ann },
    'two Authorization headers': { authorization: [ann, `Bearer ${ODD.token}`] },
    'a right password beside a wrong one': {
      header: callContext({ User: 'ann@example.com', Password: 'wrong' }),
      authorization: ann,
    },
    'a password digest': { header: usernameToken(ODD.address, ODD.password, 'PasswordDigest') },
    'a CallContext in a wrong namespace': { header: password.replaceAll('u:', 'm:') },
    'another scheme': { authorization: 'Negotiate abc' },
    'Basic that is not base64': { authorization: 'Basic ***' },
  };
  for (const [name, credentials] of Object.entries(REFUSED)) {
    it(`refuses ${name}`, async () => {
      const reply = await list(credentials);
      expect(reply.outcome).to.equal('401 ErrorAccessDenied');
      expect(reply.headers['www-authenticate']).to.match(/^Basic realm=".+"$/);
    });
  }

  it('answers an unknown user as it does a wrong password', async () => {
    const [unknown, wrong] = await Promise.all(
      ['nobody', 'ann'].map((user) => list({ authorization: basic(`${user}@example.com`, 'x') })),
    );
    expect([unknown.status, unknown.text]).to.deep.equal([401, wrong.text]);
  });

  it('does not let a connection inherit the last caller', async () => {
    expect((await list({ authorization: ann })).status).to.equal(200);
    expect((await list({})).status).to.equal(401);
  });

  describe('impersonation', () => {
    const HEADERS = {
      CallContext: (address) => callContext({ Mailbox: address }),
      ...Object.fromEntries(
        ['PrimarySmtpAddress', 'SmtpAddress', 'PrincipalName'].map((kind) => [
          kind,
          (address) => impersonation(address, kind),
        ]),
      ),
    };
    for (const [name, header] of Object.entries(HEADERS)) {
      it(`works by ${name}, for oneself and for those with the right`, async () => {
        await world.bridge.succeed(
          'AddNewImContactToGroup',
          { ImAddress: 'cy@example.com' },
          header('ANN@example.com'),
        );
        expect(await world.ann.addresses(header('ann@example.com'))).to.deep.equal(['cy@example.com']);
        expect(await world.bridge.addresses()).to.deep.equal([]);
      });
    }

    it("makes another tenant's mailbox look like one that does not exist", async () => {
      for (const [caller, code] of [
        [world.bridge, 'ErrorNonExistentMailbox'],
        [world.ann, 'ErrorImpersonateUserDenied'],
      ]) {
        const foreign = await caller.call('GetImItemList', {}, impersonation('zoe@other.example'));
        const absent = await caller.call('GetImItemList', {}, impersonation('nobody@example.com'));
        expect([foreign.outcome, foreign.text]).to.deep.equal([`500 ${code}`, absent.text]);
      }
    });

    it('finds no mailbox by SID', async () => {
      expect((await world.bridge.call('GetImItemList', {}, impersonation('ann@example.com', 'SID'))).code).to.equal(
        'ErrorNonExistentMailbox',
      );
    });

    it('refuses two mailboxes, and takes one that is named twice', async () => {
      const call = (second) =>
        world.bridge.call('GetImItemList', {}, impersonation('ann@example.com') + callContext({ Mailbox: second }));
      expect((await call('bob@example.com')).outcome).to.equal('500 ErrorImpersonationFailed');
      expect((await call('Ann@example.com')).outcome).to.equal('200 NoError');
    });
  });

  describe('cultures', () => {
    const NAMES = {
      'en-GB': 'Favorites',
      'de-AT': 'Favoriten',
      fr: 'Favoris',
      'ES-mx': 'Favoritos',
      'ja-JP': 'お気に入り',
      'tlh-x': 'Favorites',
    };
    for (const [culture, name] of Object.entries(NAMES)) {
      it(`names Favorites "${name}" in ${culture}`, async () => {
        for (const header of [callContext({ Culture: culture }), `<t:MailboxCulture> ${culture} </t:MailboxCulture>`]) {
          expect((await world.ann.list(header)).groups.find(({ type }) => type === 'Favorites').name).to.equal(name);
        }
      });
    }

    it('sorts contacts as the culture does', async () => {
      for (const [index, name] of ['Zoe', 'Örjan', 'anna'].entries())
        await world.ann.addContact(`${index}@example.com`, name);
      const names = async (Culture) =>
        (await world.ann.list(callContext({ Culture }))).contacts.map(({ name }) => name);
      expect(await names('de')).to.deep.equal(['anna', 'Örjan', 'Zoe']);
      expect(await names('sv')).to.deep.equal(['anna', 'Zoe', 'Örjan']);
    });
  });
});
