import { Refusal } from '../../domain/refusal.js';
import type { Route } from '../http/front.js';
import { queryOf } from '../http/router.js';
import type { Exported, Imported } from './api.js';
import type { PageRequest, PageRequests } from './page-requests.js';

const MAX_UPLOAD_BYTES = 2 ** 24;
const FORMATS = ['roaming', 'vcard', 'csv', 'xep0227'] as const;
const DATE_ORDERS = ['dmy', 'mdy'] as const;

async function upload({ call, request, body }: PageRequest): Promise<Imported> {
  const query = queryOf(request);
  const name = query.get('name')?.slice(0, 200) ?? 'The file';
  return call.transfers('console import').import(name, await body(MAX_UPLOAD_BYTES), {
    addressBook: query.has('addressBook'),
    dateOrder: DATE_ORDERS.find((order) => order === query.get('dateOrder')),
    preview: query.has('preview'),
  });
}

async function download({ call, request }: PageRequest): Promise<Exported> {
  const format = FORMATS.find((known) => known === queryOf(request).get('format'));
  if (!format) throw new Refusal('invalid', `The format must be one of ${FORMATS.join(', ')}.`);
  return call.transfers('console export').export(format);
}

export function transferRoutes(page: PageRequests): Route[] {
  return [
    ['/import', { POST: page.signedIn(upload) }],
    ['/export', { GET: page.signedIn(download) }],
  ];
}
