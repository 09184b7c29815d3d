import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { send } from '../../support/caller.mjs';
import { scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { callContext, envelope, operation } from '../../support/envelope.mjs';
import { engine, newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const ISSUER = 'https://id.example.com';
const [keys, olderKeys, strangersKeys] = await Promise.all([1, 2, 3].map(() => generateKeyPair('RS256')));
const JWKS = JSON.stringify({ keys: [await exportJWK(olderKeys.publicKey), await exportJWK(keys.publicKey)] });
const claims = (changes) => ({
  iss: ISSUER,
  aud: 'ucs',
  email: 'ann@example.com',
  exp: Math.floor(Date.now() / 1000) + 600,
  ...changes,
});
const sign = (changes, key = keys.privateKey, alg = 'RS256') =>
  new SignJWT(claims(changes)).setProtectedHeader({ alg }).sign(key);

describe('JWTs', () => {
  let db;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  const trust = (location, ...more) => [
    'jwt',
    'set',
    'example.com',
    '--issuer',
    ISSUER,
    '--audience',
    'ucs',
    '--keys',
    location,
    '--db',
    db,
    ...more,
  ];
  const outcomeOf = async (token) =>
    (
      await send(world.url, {
        body: envelope(operation('GetImItemList')),
        headers: { authorization: `Bearer ${await token}` },
      })
    ).outcome;
  const file = join(scratchFolder(), 'jwks.json');
  writeFileSync(file, JWKS);

  it("sign in a tenant's user, by Bearer or CallContext, until the provider is removed", async () => {
    await ucsOk(trust(file));
    expect(await outcomeOf(sign())).to.equal('200 NoError');
    expect(
      (await send(world.url, { body: envelope(operation('GetImItemList'), callContext({ Token: await sign() })) }))
        .status,
    ).to.equal(200);
    expect(world.server.calls().map(({ caller }) => caller)).to.deep.equal(['ann@example.com', 'ann@example.com']);
    expect(await ucsOk(['jwt', 'list', '--db', db])).to.include(ISSUER);
    await ucsOk(['jwt', 'remove', 'example.com', '--db', db]);
    expect(await outcomeOf(sign())).to.equal('401 ErrorAccessDenied');
  });

  it('are refused when anything about them is wrong', async () => {
    await ucsOk(trust(file));
    const tokens = {
      'another key': sign({}, strangersKeys.privateKey),
      'another issuer': sign({ iss: 'https://id.example.org' }),
      'another audience': sign({ aud: 'mail' }),
      'no audience': sign({ aud: undefined }),
      expired: sign({ exp: 1 }),
      'no expiry': sign({ exp: undefined }),
      'not yet valid': sign({ nbf: claims().exp }),
      "another tenant's user": sign({ email: 'zoe@other.example' }),
      'an unknown user': sign({ email: 'nobody@example.com' }),
      'an unverified address': sign({ email_verified: false }),
      'an unverified address, in words': sign({ email_verified: 'False' }),
      "an address whose domain's owner Entra has not verified": sign({ xms_edov: false }),
      'the same as text': sign({ xms_edov: 'false' }),
      'the same as a digit': sign({ xms_edov: '0' }),
      'the same as a number, beside a claim that says yes': sign({ xms_edov: 0, email_verified: true }),
      'no signature': new UnsecuredJWT(claims()).encode(),
      'the public keys as a shared secret': sign({}, Buffer.from(JWKS), 'HS256'),
      garbled: 'eyJ.eyJ.x',
    };
    for (const [name, token] of Object.entries(tokens))
      expect(await outcomeOf(token), name).to.equal('401 ErrorAccessDenied');
  });

  it("are taken with an address that Entra has verified, or by a claim that is not the address's", async () => {
    await ucsOk(trust(file));
    for (const xms_edov of [true, 'true', '1', 1]) expect(await outcomeOf(sign({ xms_edov }))).to.equal('200 NoError');
    await ucsOk(trust(file, '--claim', 'upn'));
    expect(await outcomeOf(sign({ upn: 'bob@example.com', xms_edov: false }))).to.equal('200 NoError');
    expect(world.server.calls().at(-1).caller).to.equal('bob@example.com');
  });

  for (const [removal, commands] of Object.entries({
    'the user': ['user remove bob@example.com'],
    'the user and the audit record': ['user remove bob@example.com', 'audit prune --keep-days 0'],
    'the user at schema 8': ['user remove bob@example.com'],
    'the tenant': ['tenant remove example.com --force'],
  })) {
    it(`do not pass to the next user at an address after a removal of ${removal}`, async () => {
      const now = () => Date.now() / 1000;
      const before = Math.floor(now());
      for (const line of [...commands, 'user add Bob@example.com', 'user add first@example.com'])
        await ucsOk([...line.split(' '), '--db', db]);
      if (removal.includes('schema 8')) await engine.sql(db, 'DELETE FROM removed_users');
      await ucsOk(trust(file));
      const email = 'BOB@example.com';
      for (const times of [{ iat: before }, { nbf: before }, {}])
        expect(await outcomeOf(sign({ email, ...times }))).to.equal('401 ErrorAccessDenied');
      for (const times of [{ iat: Math.ceil(now()) }, { nbf: Math.ceil(now()) }])
        expect(await outcomeOf(sign({ email, ...times }))).to.equal('200 NoError');
      expect(await outcomeOf(sign({ email: 'first@example.com', iat: before }))).to.equal('200 NoError');
    });
  }

  it('have one provider for a tenant, and the command names the one that it replaces', async () => {
    for (const time of ['first', 'second']) expect(await ucsOk(trust(file)), time).not.to.include('replaces');
    const other = trust(file).with(4, 'https://id.example.org');
    expect(await ucsOk(other)).to.include(`This replaces the provider ${ISSUER} (audience ucs, claim email, keys `);
    const { issuer, replaced } = JSON.parse(await ucsOk(trust(file, '--json')));
    expect([issuer, replaced.issuer]).to.deep.equal([ISSUER, 'https://id.example.org']);
  });

  it('are checked against keys at a URL, whose failure is transient and no refusal', async () => {
    let up = false;
    const provider = createServer((_, response) => response.writeHead(up ? 200 : 503).end(JWKS));
    await once(provider.listen(0, '127.0.0.1'), 'listening');
    await ucsOk(trust(`http://127.0.0.1:${provider.address().port}/jwks`, '--claim', 'upn'));
    const token = sign({ email: undefined, upn: 'bob@example.com' });
    expect(await outcomeOf(token)).to.equal('500 ErrorInternalServerTransientError');
    up = true;
    expect(await outcomeOf(token)).to.equal('200 NoError');
    provider.close();
  });

  it("are not held up by another tenant's missing keys", async () => {
    const gone = join(scratchFolder(), 'jwks.json');
    writeFileSync(gone, JWKS);
    await ucsOk(trust(file));
    await ucsOk(trust(gone).with(2, 'other.example'));
    rmSync(gone);
    expect(await outcomeOf(sign())).to.equal('200 NoError');
  });

  it('need keys that can be read, and cannot be altered on their way', async () => {
    expect((await ucs(trust('http://id.example.com/jwks'))).stderr).to.include('https');
    expect((await ucs(trust('absent.json'))).stderr).to.include('Cannot read the keys');
  });
});
