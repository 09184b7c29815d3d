import { Refusal } from '../../domain/refusal.js';
import type { Reply } from '../../formats/soap/reply.js';
import type { Route } from '../http/front.js';
import { queryOf } from '../http/router.js';
import type { Imported } from './api.js';
import { sendExport } from './download.js';
import { NoteLimit } from './note-limit.js';
import type { PageRequest, PageRequests } from './page-requests.js';

const MAX_UPLOAD_BYTES = 2 ** 24;
const FORMATS = ['roaming', 'vcard', 'csv', 'xep0227'] as const;
const DATE_ORDERS = ['dmy', 'mdy'] as const;

async function upload({ call, request, caller, body }: PageRequest): Promise<Imported> {
  const query = queryOf(request);
  const name = query.get('name')?.slice(0, 200) ?? 'The file';
  const { outcomes, skipped } = await call.transfers('console import').import(name, await body(MAX_UPLOAD_BYTES), {
    addressBook: query.has('addressBook'),
    dateOrder: DATE_ORDERS.find((order) => order === query.get('dateOrder')),
    preview: query.has('preview'),
    signal: caller.signal,
  });
  const limit = new NoteLimit();
  return {
    outcomes: outcomes.map((outcome) =>
      outcome.refused === undefined
        ? { ...outcome, skipped: limit.firstOf(outcome.skipped), kept: limit.firstOf(outcome.kept) }
        : outcome,
    ),
    skipped: limit.firstOf(skipped),
  };
}

async function download(page: PageRequest): Promise<Reply> {
  const format = FORMATS.find((known) => known === queryOf(page.request).get('format'));
  if (!format) throw new Refusal('invalid', `The format must be one of ${FORMATS.join(', ')}.`);
  return sendExport(page, format);
}

export function transferRoutes(page: PageRequests): Route[] {
  return [
    ['/import', { POST: page.signedIn(upload) }],
    ['/export', { GET: page.signedInWithReply(download) }],
  ];
}
