import { Refusal } from '../contacts/refusal.js';
import type { Exchange, Route } from '../http/exchange.js';
import { readBody } from '../http/request-body.js';
import type { Account } from '../store/directory/accounts.js';
import type { Store } from '../store/store.js';
import type { Exported, Imported, ImportOutcome, Skipped } from './api.js';
import { type Gate, queryOf } from './gate.js';

const LARGEST_UPLOAD = 2 ** 24;
const LARGEST_UNPACKED = 2 ** 26;
const FORMATS = ['roaming', 'vcard', 'csv', 'xep0227'] as const;
const DATE_ORDERS = ['dmy', 'mdy'] as const;

/** An upload has no path, so it can include no other file, and only the caller's own list is taken from it. */
async function upload(store: Store, user: Account, { request, response, record }: Exchange): Promise<Imported> {
  const query = queryOf(request);
  const bytes = await readBody(request, response, LARGEST_UPLOAD);
  // Loaded here, so that a server starts without the readers of every format.
  const [{ bufferInput, FormatError }, { importFile }] = await Promise.all([
    import('../formats/input.js'),
    import('../migration/import.js'),
  ]);
  const input = {
    ...bufferInput(query.get('name')?.slice(0, 200) ?? 'The file', bytes),
    largestUnpacked: LARGEST_UNPACKED,
  };
  const options = {
    mailbox: user.address,
    dryRun: query.has('preview'),
    mostNamed: 30,
    addressBook: query.has('addressBook'),
    dateOrder: DATE_ORDERS.find((order) => order === query.get('dateOrder')),
    actor: { name: user.address, operation: 'console import', requestId: record.requestId },
  };
  const imported = { outcomes: [] as ImportOutcome[], skipped: [] as Skipped[] };
  try {
    for await (const entry of importFile(store, input, options)) {
      if (entry.mailbox === undefined) imported.skipped.push(entry.skipped);
      else imported.outcomes.push(entry);
    }
  } catch (error) {
    throw error instanceof FormatError ? new Refusal('ErrorInvalidArgument', error.message) : error;
  }
  return imported;
}

async function download(store: Store, user: Account, { request }: Exchange): Promise<Exported> {
  const format = FORMATS.find((known) => known === queryOf(request).get('format'));
  if (!format) throw new Refusal('ErrorInvalidArgument', `The format must be one of ${FORMATS.join(', ')}.`);
  const { writeList } = await import('../formats/write.js');
  return writeList(format, await store.transfers.contents(user, true), user.address);
}

export function transferRoutes(gate: Gate): Route[] {
  const { store } = gate.calls;
  return [
    ['/import', { POST: gate.signedIn((user, exchange) => upload(store, user, exchange)) }],
    ['/export', { GET: gate.signedIn((user, exchange) => download(store, user, exchange)) }],
  ];
}
