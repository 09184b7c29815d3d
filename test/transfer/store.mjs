import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder, ucs, ucsOk } from '../support/command.mjs';
import { newStore } from '../support/stores.mjs';

export const ANN = 'ann@example.com';
export const samplePath = (name) => join(ROOT, 'test/transfer/samples', name);
export const sample = (name) => readFileSync(samplePath(name), 'utf8');

export function fileOf(content) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

/** An export, without the version and state, which are each store's own. */
export const comparable = (roaming) => roaming.replace(/ deltaNum="\d+" ucsMode="\w+"/, '');

/** The command line, on one store. */
export async function operatorOf(db) {
  db ??= await newStore();
  const options = (input) => ({ env: { UCS_DB: db }, input });
  const operator = {
    db,
    run: (args, input) => ucs(args, options(input)),
    ok: (args, input) => ucsOk(args, options(input)),
    json: async (args) => JSON.parse(await operator.ok([...args, '--json'])),
    export: (format = 'roaming', mailbox = ANN) => operator.ok(['export', '--mailbox', mailbox, '--format', format]),
  };
  return operator;
}
