import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder, ucs, ucsOk } from './command.mjs';
import { contactFieldsOf, Store } from './internals.mjs';
import { newStore } from './stores.mjs';

export const ANN = 'ann@example.com';
export const samplePath = (name) => join(ROOT, 'test/formats/files/samples', name);
export const sample = (name) => readFileSync(samplePath(name), 'utf8');

export function fileOf(content) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

/** An export, without the version and state, which are each store's own. */
export const comparable = (roaming) => roaming.replace(/ deltaNum="\d+" ucsMode="\w+"/, '');

export const vcard = (...lines) => ['BEGIN:VCARD', 'VERSION:3.0', ...lines, 'END:VCARD', ''].join('\r\n');

/** Every contact of an open store: where it is, and the fields that a client reads. */
export async function peopleIn(store, mailbox = ANN) {
  const { contacts, unlisted, groups, memberships } = await store.transfers.contents(
    await store.accounts.get(mailbox),
    true,
  );
  const groupsOf = ({ id }) =>
    memberships
      .filter(({ contactId }) => contactId === id)
      .map(({ groupNumber }) => groups.find(({ number }) => number === groupNumber).name);
  const sorted = (card) =>
    Object.entries(card)
      .filter(([field, value]) => value !== undefined && field !== 'Uid' && field !== 'VCardLines')
      .sort();
  return [...contacts, ...unlisted]
    .map((contact) => ({
      ...Object.fromEntries(sorted(contactFieldsOf(contact))),
      inBook: contact.folderId !== 'quickcontacts',
      listedAs: contact.address,
      groups: groupsOf(contact).sort(),
    }))
    .sort((left, right) => (orderOf(left) < orderOf(right) ? -1 : 1));
}

const orderOf = (person) => `${person.DisplayName} ${JSON.stringify(person)}`;

/** The command line, on one store. */
export async function operatorOf(db) {
  db ??= await newStore();
  const options = (input) => ({ env: { UCS_DB: db }, input });
  const operator = {
    db,
    run: (args, input) => ucs(args, options(input)),
    ok: (args, input) => ucsOk(args, options(input)),
    json: async (args) => JSON.parse(await operator.ok([...args, '--json'])),
    import: (content, ...flags) => operator.ok(['import', fileOf(content), '--mailbox', ANN, ...flags]),
    async people() {
      const store = await Store.open(db);
      return peopleIn(store).finally(() => store.close());
    },
    export: (format = 'roaming', mailbox = ANN) => operator.ok(['export', '--mailbox', mailbox, '--format', format]),
  };
  return operator;
}
