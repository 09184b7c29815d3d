import { Refusal } from '../contacts/refusal.js';
import type { Exchange, Route } from '../http/exchange.js';
import { outcomeOf } from '../migration/outcome.js';
import type { Account } from '../store/directory/accounts.js';
import type { Store } from '../store/store.js';
import type { Exported, Imported, ImportOutcome } from './api.js';
import { type Gate, queryOf } from './gate.js';

const LARGEST_UPLOAD = 2 ** 24;
const FORMATS = ['roaming', 'vcard', 'csv', 'xep0227'] as const;
const DATE_ORDERS = ['dmy', 'mdy'] as const;
const MOST_NAMED = 30;

async function upload(gate: Gate, { address }: Account, exchange: Exchange): Promise<Imported> {
  const { request, record } = exchange;
  const { store } = gate.calls;
  const query = queryOf(request);
  const bytes = await gate.body(exchange, LARGEST_UPLOAD);
  // Loaded here, so that a server starts without the readers of every format.
  const { readUpload } = await import('./upload.js');
  const { lists, skipped } = await readUpload(query.get('name')?.slice(0, 200) ?? 'The file', bytes, address, {
    addressBook: query.has('addressBook'),
    dateOrder: DATE_ORDERS.find((order) => order === query.get('dateOrder')),
  });
  const actor = { name: address, operation: 'console import', requestId: record.requestId };
  const outcomes: ImportOutcome[] = [];
  for (const list of lists) {
    const merging = query.has('preview')
      ? store.transfers.preview(address, list, MOST_NAMED)
      : store.transfers.merge(address, list, actor);
    outcomes.push(await outcomeOf(store, address, merging, 'The operator can raise it'));
  }
  return { outcomes, skipped };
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
    ['/import', { POST: gate.signedIn((user, exchange) => upload(gate, user, exchange)) }],
    ['/export', { GET: gate.signedIn((user, exchange) => download(store, user, exchange)) }],
  ];
}
