import { once } from 'node:events';
import { get } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { expect } from 'chai';
import { ucsOk } from '../../support/command.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { MergePlan, OwnTransfers, Store } from '../../support/internals.mjs';
import { newStore } from '../../support/stores.mjs';
import { ANN, peopleIn, vcard } from '../../support/transfers.mjs';
import { useWorld } from '../../support/world.mjs';

const ACTOR = { name: 'operator', operation: 'test' };
const range = (count) => [...Array(count).keys()];
const nameOf = (n) => `Zoë ${String(n).padStart(4, '0')}`;
const listOf = (parts) => ({ groups: [], contacts: [], skipped: [], ...parts });

/** Cards for the address book alone, out of order. */
const bookOf = (count, noteLength) =>
  listOf({
    cards: range(count).map((n) => ({
      name: nameOf((n * 7919) % count),
      contactFields: { Body: `"${n}" \\ 😀`.padEnd(noteLength, '.') },
    })),
  });

describe('large transfers', function () {
  this.timeout(120_000);
  let db, store, transfers, owner;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  beforeEach(async () => {
    store = await Store.open(db);
    owner = await store.accounts.get(ANN);
    transfers = new OwnTransfers(store, owner, ACTOR);
  });
  afterEach(() => store.close());

  async function exported(format, afterWrite = () => {}) {
    const pieces = [];
    const leftOut = await transfers.export(format, { write: async (text) => afterWrite(pieces.push(text)) });
    return { text: pieces.join(''), leftOut, pieces };
  }

  describe('an export', () => {
    it('has one state of the book by name, while its reader changes the book', async () => {
      await store.transfers.merge(ANN, bookOf(1300, 1000), ACTOR);
      const late = listOf({ cards: [{ name: 'Zzz', contactFields: { Body: 'Late' } }] });
      const { text, pieces } = await exported(
        'vcard',
        (count) => count === 1 && store.transfers.merge(ANN, late, ACTOR),
      );
      expect(text.match(/(?<=^FN:).*/gm)).to.deep.equal(range(1300).map(nameOf));
      expect(Math.max(...pieces.map(({ length }) => length))).to.be.below(70_000);
      expect((await exported('roaming')).leftOut[0].what).to.match(/ and 1298 more$/);
    });

    it('may be larger than the heap', async () => {
      await store.transfers.merge(ANN, bookOf(1200, 30_000), ACTOR);
      const env = { UCS_DB: db, NODE_OPTIONS: '--max-old-space-size=64' };
      const csv = await ucsOk(['export', '--mailbox', ANN, '--format', 'csv'], { env });
      expect(csv.match(/Zoë \d+/g)).to.deep.equal(range(1200).map(nameOf));
    });

    it('stops when its reader has gone', async () => {
      await store.transfers.merge(ANN, bookOf(300, 1000), ACTOR);
      const reader = new AbortController();
      let writes = 0;
      const write = async () => reader.abort(`gone after ${++writes}`);
      expect(await transfers.export('csv', { write, signal: reader.signal }).catch(String)).to.equal('gone after 1');
      expect(writes).to.equal(1);
    });

    it('is refused while eight of the mailbox are running, and not after', async () => {
      const beside = (running) => exported('csv', () => running > 1 && beside(running - 1));
      expect(await beside(9).catch(({ kind }) => kind)).to.equal('busy');
      expect((await beside(8)).pieces).to.have.length(1);
    });

    it('reaches the console in pieces, as one JSON document', async () => {
      await store.transfers.merge(ANN, bookOf(400, 1000), ACTOR);
      await store.transfers.merge(ANN, listOf({ groups: [{ name: 'Empty' }] }), ACTOR);
      const ann = await ConsoleClient.signedIn(world.url);
      for (const format of ['vcard', 'csv']) {
        const [{ headers, json }, { text, leftOut }] = [
          await ann.get(`export?format=${format}`),
          await exported(format),
        ];
        expect(headers['transfer-encoding']).to.equal('chunked');
        expect(json).to.deep.equal({ text, leftOut });
        expect(leftOut).to.have.length(1);
      }
    });

    it('is cut off when the session ends', async () => {
      // Far more than the sockets' buffers hold.
      await store.transfers.merge(ANN, bookOf(1000, 30_000), ACTOR);
      const ann = await ConsoleClient.signedIn(world.url);
      const headers = { cookie: ann.cookie, 'x-requested-with': 'test' };
      const [response] = await once(get(new URL('/console/export?format=csv', world.url), { headers }), 'response');
      expect(response.statusCode).to.equal(200);
      expect((await ann.ask('DELETE', 'session')).status).to.equal(200);
      expect(
        await textOf(response).then(
          () => 'whole',
          ({ code }) => code,
        ),
      ).to.equal('ECONNRESET');
    });
  });

  describe('an import', () => {
    const { create } = MergePlan;
    afterEach(() => (MergePlan.create = create));

    /** Runs one of `changes` after each plan is made, and returns the plans. */
    function afterEachPlan(changes) {
      const plans = [];
      MergePlan.create = async (...args) => {
        plans.push(await create(...args));
        await changes[plans.length - 1]?.();
        return plans.at(-1);
      };
      return plans;
    }

    for (const overtaken of [0, 1, 3]) {
      it(`is planned again after each of ${overtaken} changes that overtake it`, async () => {
        const addresses = range(4).map((n) => `sip:c${n}@example.org`);
        const plans = afterEachPlan(addresses.slice(0, overtaken).map((each) => () => world.ann.addContact(each)));
        const contacts = addresses.map((address) => ({ address, groups: [] }));
        const { added, alreadyThere } = await store.transfers.merge(ANN, listOf({ contacts }), ACTOR);
        expect([plans.length, added.contacts, alreadyThere.contacts]).to.deep.equal([
          overtaken + 1,
          4 - overtaken,
          overtaken,
        ]);
        expect(await peopleIn(store)).to.have.length(4);
      });
    }

    const containing = (id) => listOf({ containers: [{ id, members: [{ type: 'user', value: 'eve@example.org' }] }] });

    for (const mailbox of [ANN, 'new@example.com']) {
      it(`keeps a block that ${mailbox} got while it was planned`, async () => {
        afterEachPlan([() => store.transfers.merge(mailbox, containing(32000), ACTOR)]);
        const { members, kept } = await store.transfers.merge(mailbox, containing(300), ACTOR);
        expect(members.added).to.equal(0);
        expect(kept[0].reason).to.equal('The store has it in 32000, where it stays.');
      });
    }

    it('does not bring back the XMPP subscription of a user who was removed while it was planned', async () => {
      const bob = { address: `sip:${world.bob.address}`, groups: [] };
      const xmppSubscription = { outgoing: 'subscribed', incoming: 'subscribed' };
      await store.transfers.merge(ANN, listOf({ contacts: [{ ...bob, xmppSubscription }] }), ACTOR);
      afterEachPlan([() => store.accounts.remove(world.bob.address, ACTOR)]);
      const inBook = { ...bob, name: 'Bob', contactFields: { ImAddress1: bob.address }, inBook: true };
      await store.transfers.merge(ANN, listOf({ contacts: [inBook] }), ACTOR);
      const [contact] = (await store.transfers.contents(owner, false)).contacts;
      expect(contact).to.include({ folderId: 'contacts', xmppSubscription: null });
    });

    it('reads a CSV file whose characters and quoted lines cross its chunks', async () => {
      const rows = range(500).map((n) => `${nameOf(n)},"${'😀'.repeat(20)}\n${n}"\n`);
      await transfers.import(
        'a.csv',
        Buffer.from(`Name,E-mail Address,Notes\n${rows.join('').replaceAll(',', ',,')}`),
        {},
      );
      expect((await peopleIn(store)).map(({ Body }) => Body)).to.deep.equal(
        range(500).map((n) => `${'😀'.repeat(20)}\n${n}`),
      );
    });

    it('counts folded lines in the line numbers that it reports', async () => {
      const file = vcard('FN:A', 'NOTE:one', ' two', ' three', 'stray', 'EMAIL:a@example.org');
      const { outcomes } = await transfers.import('a.vcf', Buffer.from(file), {});
      expect(outcomes[0].skipped.map(({ line }) => line)).to.deep.equal([7]);
    });
  });
});
