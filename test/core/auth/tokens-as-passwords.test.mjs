import { expect } from 'chai';
import { Caller, PASSWORD } from '../../support/caller.mjs';
import { ucsOk } from '../../support/command.mjs';
import { generateAppPassword, generateToken, PasswordChecker, Store } from '../../support/internals.mjs';
import { seededStore, useNodes } from '../../support/node.mjs';

const [ANN, BOB] = ['ann@example.com', 'bob@example.com'];

describe("a token in a password's place", () => {
  const startNode = useNodes();
  const { check } = PasswordChecker.prototype;
  let db, store, node, checked;
  beforeEach(async () => {
    store = await Store.open((db = await seededStore()));
    node = await startNode(db);
    checked = [];
    PasswordChecker.prototype.check = function (attempt) {
      checked.push(attempt.password);
      return check.call(this, attempt);
    };
  });
  afterEach(() => {
    PasswordChecker.prototype.check = check;
    return store.close();
  });

  const requestWith = (user, password) => ({
    protocol: 'test',
    operation: 'SignIn',
    source: '127.0.0.1',
    credentials: [{ kind: 'password', user, password, acceptsTokens: true }],
  });
  const signIn = (user, password) =>
    node.core.call(requestWith(user, password), ({ caller }) => caller.address).catch(({ kind }) => kind);

  const KINDS = {
    async token() {
      const { token: secret, id, digest } = generateToken();
      await store.tokens.add(ANN, { id, digest });
      return { secret, revoke: () => store.tokens.revoke(id) };
    },
    async 'application password'() {
      const generated = await generateAppPassword([ANN]);
      await store.appPasswords.add(ANN, generated);
      return { secret: generated.password, revoke: () => store.appPasswords.revoke(generated.id) };
    },
    async 'application password of schema 8'() {
      const { id, digest, password: secret } = await generateAppPassword([]);
      await store.appPasswords.add(ANN, { id, digest });
      return { secret, revoke: () => store.appPasswords.revoke(id) };
    },
  };

  for (const [kind, create] of Object.entries(KINDS)) {
    it(`${kind}: signs in its own user with no hash, until it alone is revoked`, async () => {
      const [lost, kept] = [await create(), await create()];
      expect([await signIn(ANN, lost.secret), await signIn('example.com\\Ann', lost.secret)]).to.deep.equal([ANN, ANN]);
      expect(checked).to.deep.equal([]);
      expect(await signIn(BOB, lost.secret)).to.equal('unauthenticated');
      await lost.revoke();
      expect(await signIn(ANN, lost.secret)).to.equal('unauthenticated');
      expect(checked, 'wrong ones go through the throttle').to.deep.equal([lost.secret, lost.secret]);
      expect([await signIn(ANN, kept.secret), await signIn(ANN, PASSWORD)]).to.deep.equal([ANN, ANN]);
      await store.accounts.update(ANN, { isDisabled: true });
      expect(await signIn(ANN, kept.secret)).to.equal('unauthenticated');
    });

    it(`${kind}: is revalidated, and stays out of the log and the call history`, async () => {
      const { secret, revoke } = await create();
      await signIn(ANN, secret);
      expect(node.logged.join('')).to.include('SignIn').and.not.include(secret);
      const record = { source: '127.0.0.1' };
      const identity = await node.core.authenticate(requestWith(ANN, secret).credentials, record);
      expect(record.hideSecrets(`saw ${secret}`)).to.equal('saw [hidden]');
      expect((await identity.revalidate()).account.address).to.equal(ANN);
      await revoke();
      expect(await identity.revalidate().catch((refusal) => refusal.kind)).to.equal('unauthenticated');
    });
  }

  it('is no password to EWS', async () => {
    const password = (await ucsOk(['app-password', 'create', ANN, '--db', db])).trim();
    expect(await signIn(ANN, password)).to.equal(ANN);
    expect((await new Caller(node.url, ANN, password).call('GetImItemList')).status).to.equal(401);
  });

  it("is never a certificate's digest", async () => {
    const { token, id, digest } = generateToken();
    await store.certificates.add(ANN, { id, digest });
    expect(await signIn(ANN, token)).to.equal('unauthenticated');
  });
});
