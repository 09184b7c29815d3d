import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { AddressBookClient, changesIn, entries, entryOf, field } from '../../support/book.mjs';
import { Store } from '../../support/internals.mjs';
import { mailboxState } from '../../support/mailbox-state.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const DELETE_TYPES = ['MoveToDeletedItems', 'SoftDelete', 'HardDelete'];
const pick = (values, n) => values[n % values.length];
// Few names and addresses, so that items take over what others had.
const address = (n) => `p${n % 5}@example.org`;
const EmailAddresses = (n) => entries({ EmailAddress1: address(n) });

/** Each takes the client, the things that it may pick from, and two random numbers. Any of them may be refused. */
const ACTIONS = {
  add: (book, { folder }, n) => book.addTo(folder, { DisplayName: `Name ${n}`, EmailAddresses: EmailAddresses(n) }),
  addGroup: (book, { folder, item }, n) =>
    book.addGroup(`Choir ${n}`, [{ ItemId: item }, { EmailAddress: address(n) }], folder),
  edit: (book, { item }, n) => book.set(item, 'JobTitle', `Job ${n}`),
  readdress: (book, { item }, n) =>
    book.update(item, {
      SetItemField: [
        { ...entryOf('contacts:EmailAddress', 'EmailAddress1'), Contact: { EmailAddresses: EmailAddresses(n) } },
      ],
    }),
  readdressIm: (book, { item }, n) =>
    book.update(item, {
      SetItemField: [
        {
          ...entryOf('contacts:ImAddress', 'ImAddress1'),
          Contact: { ImAddresses: entries({ ImAddress1: address(n) }) },
        },
      ],
    }),
  hide: (book, { item }, n) =>
    book.update(item, {
      SetItemField: [{ ...field('item:Sensitivity'), Item: { Sensitivity: pick(['Private', 'Normal'], n) } }],
    }),
  photo: (book, { item }, n) => book.setPhoto(item, `photo ${n % 3}`),
  move: (book, { item, folder }) => book.transfer('MoveItem', item, folder),
  copy: (book, { item, folder }) => book.transfer('CopyItem', item, folder),
  delete: (book, { item }, n) => book.delete(item, pick(DELETE_TYPES, n)),
  addBook: (book, { folder }, n) => book.createBook(`Book ${n % 3}`, folder),
  renameBook: (book, { folder }, n) => book.renameBook(folder, `Book ${n % 3}`),
  moveBook: (book, { folder, other }) => book.transferBook('MoveFolder', folder, other),
  deleteBook: (book, { folder }, n) => book.deleteBook(folder, pick(DELETE_TYPES, n)),
  emptyBook: (book, { folder }, n) => book.emptyBook(folder, pick(DELETE_TYPES, n)),
  addImContact: ({ client }, { group }, n) => client.AddNewImContactToGroup({ ImAddress: address(n), GroupId: group }),
  join: ({ client }, { item, group }) => client.AddImContactToGroup({ ContactId: item, GroupId: group }),
  leave: ({ client }, { listed, group }) => client.RemoveImContactFromGroup({ ContactId: listed, GroupId: group }),
  unlist: ({ client }, { listed }) => client.RemoveContactFromImList({ ContactId: listed }),
  addImGroup: ({ client }, _, n) => client.AddImGroup({ DisplayName: `Group ${n % 3}` }),
  renameImGroup: ({ client }, { group }, n) => client.SetImGroup({ GroupId: group, NewDisplayName: `Group ${n % 3}` }),
  removeImGroup: ({ client }, { group }) => client.RemoveImGroup({ GroupId: group }),
};
const FREQUENT = [
  'add',
  'add',
  'add',
  'join',
  'join',
  'addImContact',
  'addBook',
  'addImGroup',
  'restore',
  'restore',
  'restore',
];

function choices({ folders, items, list }, [first, second]) {
  const books = folders.filter(
    ({ FolderClass, DisplayName }) => FolderClass === 'IPF.Contact' || DisplayName === 'Deleted Items',
  );
  const all = Object.values(items)
    .flat()
    .filter(([, { ItemClass }]) => !ItemClass.includes('.MOC.'));
  return {
    folder: pick(books, first).FolderId,
    other: pick(books, second).FolderId,
    item: pick(all, second)?.[1].ItemId ?? { Id: 'none' },
    listed: pick(list.Personas.Persona ?? [], second)?.Attributions.Attribution[0].SourceId ?? { Id: 'none' },
    group: pick(list.Groups.ImGroup, first).ExchangeStoreId,
  };
}

describe('a restore to a random earlier time', function () {
  this.timeout(120_000);
  let db;
  let store;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  beforeEach(async () => (store = await Store.open(db)));
  afterEach(() => store.close());

  for (const seed of [SEED, SEED + 1, SEED + 2]) {
    it(`gives exactly that state, and clients sync to it (seed ${seed})`, async () => {
      const book = new AddressBookClient(world.ann);
      const history = store.history(await store.accounts.get(world.ann.address), {
        name: 'operator',
        operation: 'test',
      });
      const copies = new Map();
      async function expectClientsToSync({ folders, items }) {
        for (const { FolderId } of folders.filter(({ FolderClass }) => FolderClass?.startsWith('IPF.Contact'))) {
          const copy = copies.get(FolderId.Id) ?? { titles: new Map() };
          const page = await book.sync(copy.state, 512, FolderId);
          for (const [action, { ItemId, JobTitle }] of changesIn(page))
            copy.titles[action === 'Delete' ? 'delete' : 'set'](ItemId.Id, JobTitle);
          copies.set(FolderId.Id, { ...copy, state: page.SyncState });
          const expected = (items[FolderId.Id] ?? []).map(([, { ItemId, JobTitle }]) => [ItemId.Id, JobTitle]);
          expect([...copy.titles]).to.have.deep.members(expected);
        }
      }
      const past = [];
      let restores = 0;
      const step = fc.tuple(fc.constantFrom(...Object.keys(ACTIONS), ...FREQUENT), fc.nat(99), fc.nat(99), fc.nat(999));
      for (const [action, ...numbers] of fc.sample(step, { seed, numRuns: 140, unbiased: true })) {
        const state = await mailboxState(book);
        past.push({ time: Date.now(), state });
        await sleep(2);
        if (action !== 'restore') {
          await ACTIONS[action](book, choices(state, numbers), numbers[2]).catch((error) => {
            if (/^Error(InternalServer|Schema)/.test(error.code)) throw error;
          });
          continue;
        }
        await expectClientsToSync(state);
        const wanted = past.at(-1 - (numbers[2] % Math.min(past.length, numbers[0] < 70 ? 15 : Infinity)));
        restores += Math.sign((await history.restore(wanted.time, {})).steps.length);
        expect(await mailboxState(book)).to.deep.equal(wanted.state);
        await expectClientsToSync(wanted.state);
        expect((await store.check()).problems).to.deep.equal([]);
      }
      expect(restores).to.be.above(4);
    });
  }
});
