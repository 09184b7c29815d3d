import crypto from 'node:crypto';
import { expect } from 'chai';
import { send } from '../../support/caller.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { heldWork } from '../../support/held-work.mjs';
import { replyMemory, Store } from '../../support/internals.mjs';
import { seedWriters, until } from '../../support/load.mjs';
import { useNodes } from '../../support/node.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

describe('a password that waits to be hashed', () => {
  const startNode = useNodes();
  const { scrypt } = crypto;
  afterEach(() => (crypto.scrypt = scrypt));

  it('is dropped once all who sent it have gone', async () => {
    const { core } = await startNode(await seedWriters(await newStore()));
    const [held, hashed] = [heldWork(), []];
    crypto.scrypt = (password, _salt, length, _options, done) => {
      hashed.push(password);
      void held.pause().then(() => done(null, Buffer.alloc(length)));
    };
    const leaving = new AbortController();
    const signIn = (password, signal) => {
      const credentials = [{ kind: 'password', user: `${password}@example.com`, password }];
      const call = core.call(
        { protocol: 'test', operation: 'Test', source: '127.0.0.1', credentials, signal },
        () => {},
      );
      return call.catch((error) => error.kind ?? error.constructor.name);
    };
    const calls = [signIn('first'), signIn('second')];
    await until(() => held.started > 0);
    calls.push(signIn('gone', leaving.signal), signIn('shared', leaving.signal), signIn('shared'));
    await new Promise(setImmediate);
    leaving.abort();
    held.release();
    const refused = 'unauthenticated';
    expect(await Promise.all(calls)).to.deep.equal([refused, refused, 'CallAborted', refused, refused]);
    expect(hashed).to.have.members(['first', 'second', 'shared']);
  });
});

describe('a caller who has left replies unread', () => {
  let db;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));

  it('gets no more from Autodiscover or the console until they have left', async () => {
    const store = await Store.open(db);
    const unread = replyMemory.allocationFor((await store.accounts.find(world.ann.address)).id);
    await store.close();
    const page = await ConsoleClient.signedIn(world.url);
    const discover = { headers: { authorization: world.ann.authorization }, body: '<Autodiscover/>' };
    const areRefused = async () =>
      [await send(new URL('/autodiscover/autodiscover.xml', world.url), discover), await page.get('operations')].map(
        ({ text }) => text.includes('too many replies that it has not read'),
      );
    unread.settle(2 ** 26);
    expect(await areRefused().finally(() => unread.release())).to.deep.equal([true, true]);
    expect(await areRefused()).to.deep.equal([false, false]);
  });
});
