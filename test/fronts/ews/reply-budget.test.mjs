import { once } from 'node:events';
import { request } from 'node:http';
import { expect } from 'chai';
import { AddressBookClient, folder, folders, pageAt, WHOLE } from '../../support/book.mjs';
import { Caller, PASSWORD, send } from '../../support/caller.mjs';
import { serve, ucsOk } from '../../support/command.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { envelope } from '../../support/envelope.mjs';
import { newStore } from '../../support/stores.mjs';

const BUDGET = 64 * 2 ** 20;
const COUNT = 450;
/** XML makes this five times as long, so that the notes of all contacts are over the budget. */
const NOTE = '&'.repeat(32_000);
const NAMES = Array.from({ length: COUNT }, (_, n) => `Contact ${String(n).padStart(3, '0')}`);

const shape = (base = 'AllProperties') => `<m:ItemShape><t:BaseShape>${base}</t:BaseShape></m:ItemShape>`;
const CONTACTS = '<t:DistinguishedFolderId Id="contacts"/>';
const view = (offset, base) => `<m:IndexedPageItemView Offset="${offset}" BasePoint="${base}"/>`;
const findItem = (times, paging = '') =>
  envelope(
    `<m:FindItem Traversal="Shallow">${shape()}${paging}<m:ParentFolderIds>${CONTACTS.repeat(times)}</m:ParentFolderIds></m:FindItem>`,
  );
const getItem = (id, times, base) =>
  envelope(`<m:GetItem>${shape(base)}<m:ItemIds>${`<t:ItemId Id="${id}"/>`.repeat(times)}</m:ItemIds></m:GetItem>`);

// The replies are too large to parse quickly.
const matches = ({ text }, pattern) => [...text.matchAll(pattern)].map(([, value]) => value);
const namesIn = (reply) => matches(reply, /<t:DisplayName>(Contact \d+)</g);

describe('the budget of a reply, in a server with a small heap @slow', function () {
  this.timeout(120_000);
  let server, ann, bob, cat, ids, emptyState;

  async function addContacts(caller, names) {
    const added = [];
    const book = new AddressBookClient(caller);
    for (let start = 0; start < names.length; start += 50) {
      const Body = { BodyType: 'Text', $value: NOTE };
      added.push(...(await book.add(...names.slice(start, start + 50).map((DisplayName) => ({ DisplayName, Body })))));
    }
    return added.map(({ Id }) => Id);
  }
  const json = ({ url, authorization }, operation, body) =>
    send(new URL(`/api/v1/${operation}`, url), {
      body: JSON.stringify(body),
      headers: { authorization, 'content-type': 'application/json' },
    });

  before(async () => {
    const db = await newStore();
    for (const address of ['ann@example.com', 'bob@example.com', 'cat@example.com'])
      await ucsOk(['user', 'add', address, '--password-stdin', '--db', db], { input: `${PASSWORD}\n` });
    server = await serve(['--db', db, '--max-request-bytes', String(2 ** 24)], {
      env: { NODE_OPTIONS: '--max-old-space-size=256' },
    });
    [ann, bob, cat] = ['ann', 'bob', 'cat'].map((name) => new Caller(server.url, `${name}@example.com`));
    emptyState = (await new AddressBookClient(ann).sync()).SyncState;
    ids = {
      ann: await addContacts(ann, NAMES),
      bob: await addContacts(bob, ['Contact 0']),
      cat: await addContacts(cat, ['Contact 0']),
    };
  });
  after(() => server?.stop('SIGKILL'));

  it('cuts the pages of a folder that is named ten times, in several calls at once', async () => {
    const check = (reply) => {
      const offsets = matches(reply, /IndexedPagingOffset="(\d+)"/g).map(Number);
      expect(reply.bytes.length).to.be.within(BUDGET * 0.9, BUDGET);
      expect(offsets).to.have.lengthOf(10);
      expect(Math.min(...offsets)).to.be.at.least(1);
      expect(namesIn(reply)).to.deep.equal(offsets.flatMap((offset) => NAMES.slice(0, offset)));
    };
    await Promise.all([1, 2, 3].map(() => ann.post(findItem(10)).then(check)));
  });

  for (const base of ['Beginning', 'End']) {
    const joined = (first, second) => (base === 'End' ? [...second, ...first] : [...first, ...second]);

    it(`reaches every item by paging from the ${base}`, async () => {
      const first = await ann.post(findItem(1, view(0, base)));
      expect(first.text.slice(0, 2000)).to.include('IncludesLastItemInRange="false"');
      const second = await ann.post(findItem(1, view(matches(first, /IndexedPagingOffset="(\d+)"/g)[0], base)));
      expect(second.text.slice(0, 2000)).to.include('IncludesLastItemInRange="true"');
      expect(joined(namesIn(first), namesIn(second))).to.deep.equal(NAMES);
    });

    it(`reaches every persona by paging from the ${base}`, async () => {
      const page = async (offset) => {
        const reply = await ann.post(envelope(`<m:FindPeople>${view(offset, base)}</m:FindPeople>`));
        const names = namesIn(reply);
        expect(NAMES[matches(reply, /FirstLoadedRowIndex>(\d+)/g)[0]]).to.equal(names[0]);
        return names;
      };
      const first = await page(0);
      expect(first.length).to.be.below(COUNT);
      expect(joined(first, await page(first.length))).to.deep.equal(NAMES);
    });
  }

  it('cuts the pages of a first and of a later sync, and sends each item once', async () => {
    for (let state of ['', emptyState]) {
      const pages = [];
      for (let isLast = false; !isLast;) {
        const fields = `<m:SyncFolderId>${CONTACTS}</m:SyncFolderId><m:SyncState>${state}</m:SyncState><m:MaxChangesReturned>512</m:MaxChangesReturned>`;
        const reply = await ann.post(envelope(`<m:SyncFolderItems>${shape()}${fields}</m:SyncFolderItems>`));
        [state] = matches(reply, /<m:SyncState>([^<]+)/g);
        isLast = !reply.text.includes('IncludesLastItemInRange>false');
        pages.push(namesIn(reply));
      }
      expect(pages).to.have.lengthOf(2);
      expect(pages.flat().sort()).to.deep.equal(NAMES);
    }
  });

  it('counts a page in the format of the reply', async () => {
    const find = { Traversal: 'Shallow', ItemShape: WHOLE, IndexedPageItemView: pageAt(0, 1000) };
    const reply = await json(ann, 'FindItem', { ...find, ParentFolderIds: folders(...Array(10).fill('contacts')) });
    const pages = JSON.parse(reply.text).ResponseMessages.FindItemResponseMessage.map(({ RootFolder }) => RootFolder);
    expect(reply.bytes.length).to.be.within(BUDGET * 0.9, BUDGET);
    expect(pages[0].Items.Contact.map(({ DisplayName }) => DisplayName)).to.deep.equal(NAMES);
    expect(pages[9]).to.include({ IncludesLastItemInRange: false, IndexedPagingOffset: pages[9].Items.Contact.length });
    const people = await json(ann, 'FindPeople', {
      IndexedPageItemView: pageAt(0, 1000),
      ParentFolderId: folder('contacts'),
    });
    expect(JSON.parse(people.text).People.Persona).to.have.lengthOf(COUNT);
  });

  it('refuses what cannot be paged, and says what to do', async () => {
    const names = '<m:UnresolvedEntry>Contact</m:UnresolvedEntry>'.repeat(100);
    const [items, resolved] = await Promise.all([
      ann.post(getItem(ids.ann[0], 1000)),
      ann.post(envelope(`<m:ResolveNames ReturnFullContactData="true">${names}</m:ResolveNames>`)),
    ]);
    expect([items.outcome, resolved.outcome]).to.deep.equal(['200 ErrorQuotaExceeded', '200 ErrorQuotaExceeded']);
    expect(items.message).to.match(/limit of 64 MiB. Ask for fewer items/);
    expect(resolved.message).to.match(/limit of 64 MiB. Give fewer names/);
    expect(matches(await ann.post(getItem(ids.ann[0], 1000, 'IdOnly')), />(NoError)</g)).to.have.lengthOf(1000);
  });

  it('serves others, and small calls, while one caller does not read its replies', async () => {
    const calls = [1, 2, 3, 4].map(() =>
      request(server.url, { method: 'POST', agent: false, headers: { authorization: ann.authorization } })
        .on('error', () => {})
        .end(findItem(1)),
    );
    let started = 0;
    await Promise.any(calls.map((call) => once(call, 'response').then(() => started++)));
    expect((await bob.post(getItem(ids.bob[0], 410))).bytes.length).to.be.within(BUDGET * 0.95, BUDGET);
    await ann.addContact('small@example.org');
    expect(started).to.equal(1);

    for (const call of calls) call.destroy();
    expect(namesIn(await ann.post(getItem(ids.ann[0], 200)))).to.have.lengthOf(200);
  });

  it('drops a caller who does not read a large reply, once another needs the memory', async () => {
    const unread = [
      [ann, ids.ann],
      [bob, ids.bob],
    ].map(([{ authorization }, [id]]) =>
      request(server.url, { method: 'POST', agent: false, headers: { authorization } })
        .on('error', () => {})
        .end(getItem(id, 410)),
    );
    await Promise.all(unread.map((call) => once(call, 'response')));
    expect(namesIn(await cat.post(getItem(ids.cat[0], 150)))).to.have.lengthOf(150);
    for (const call of unread) call.destroy();
  });

  it('shows only the start of a large reply in the console', async () => {
    const { status, body } = await (await ConsoleClient.signedIn(server.url)).ok('send', getItem(ids.ann[0], 100));
    expect([status, body.length < 2 ** 23]).to.deep.equal([200, true]);
    expect(body.slice(-100)).to.match(/The reply has \d{8} bytes, which is too many to show whole/);
  });
});
