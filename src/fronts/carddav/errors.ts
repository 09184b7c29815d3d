import type { IncomingMessage } from 'node:http';
import type { UidConflict } from '../../domain/carddav/book-vcards.js';
import { Refusal, type RefusalKind } from '../../domain/refusal.js';
import { DavRefusal } from '../../formats/dav/dav-refusal.js';
import { element, hrefElement, xmlDocument } from '../../formats/dav/names.js';
import { oversizedVCard, refusedVCard } from '../../formats/dav/uploaded-vcard.js';
import { Fault } from '../../formats/soap/fault.js';
import type { Reply } from '../../formats/soap/reply.js';
import { escapeXml } from '../../xml/escape.js';
import { BASIC } from '../http/challenges.js';
import { isThunderbird } from './clients.js';
import { xmlReply } from './dav-request.js';
import { Hrefs, pathIn } from './paths.js';
import { needPrivilege } from './privileges.js';

type Wire = Pick<DavRefusal, 'status'> & Partial<Pick<DavRefusal, 'condition'>>;

const WIRE: Readonly<Record<RefusalKind, Wire>> = {
  invalid: { status: 400 },
  'not-found': { status: 404 },
  conflict: { status: 409 },
  'over-limit': { status: 507, condition: '<d:quota-not-exceeded/>' },
  'too-large': { status: 413 },
  unauthenticated: { status: 401 },
  denied: { status: 403 },
  busy: { status: 429 },
  unavailable: { status: 503 },
  internal: { status: 500 },
};

/** The privilege that each method needs, and whether it needs it on the parent. Any other method needs `read`. */
const PRIVILEGES = new Map<string | undefined, readonly [string, boolean]>([
  ['PUT', ['write-content', false]],
  ['PROPPATCH', ['write-properties', false]],
  ['MKCOL', ['bind', true]],
  ['DELETE', ['unbind', true]],
  ['MOVE', ['unbind', true]],
]);

const UNAVAILABLE_RETRY_MS = 5000;

function wireOf(refusal: Refusal, { method, headers, url = '' }: IncomingMessage, prefix: string): Wire {
  const { kind, field = '', message } = refusal;
  if (refusal instanceof DavRefusal) return refusal;
  if (refusal instanceof Fault && refusal.httpStatus) return { status: refusal.httpStatus };
  if (field === 'syncToken') return { status: isThunderbird(headers) ? 400 : 403, condition: '<d:valid-sync-token/>' };
  if (field.startsWith('contactFields') || field === 'photo') return refusedVCard(message);
  if (kind === 'too-large' && method === 'PUT') return oversizedVCard(message);
  if (kind !== 'denied') return WIRE[kind];
  const [privilege, isOfParent] = PRIVILEGES.get(method) ?? ['read', false];
  const href = prefix + pathIn(url);
  return needPrivilege(
    isOfParent ? href.slice(0, href.lastIndexOf('/', href.length - 2) + 1) : href,
    privilege,
    message,
  );
}

export function errorReply(refusal: Refusal, request: IncomingMessage, prefix: string): Reply {
  const { status, condition = '' } = wireOf(refusal, request, prefix);
  const retryAfterMs = refusal.retryAfterMs ?? (status === 503 ? UNAVAILABLE_RETRY_MS : undefined);
  return xmlReply(status, xmlDocument('d:error', condition + element('u:message', escapeXml(refusal.message))), {
    ...(status === 401 && { 'WWW-Authenticate': `${BASIC}, charset="UTF-8"` }),
    ...(retryAfterMs !== undefined && { 'Retry-After': String(Math.ceil(retryAfterMs / 1000)) }),
  });
}

/** Gives a conflict of UIDs the href of the vCard that is in the way. Any other error stays as it is. */
export function withConflictingHref(error: unknown, hrefs: Hrefs): unknown {
  if (!(error instanceof Refusal) || error.field !== 'uid') return error;
  const { collection, name } = error.details as UidConflict;
  const href = hrefElement(Hrefs.member(hrefs.collection(collection), name));
  return new DavRefusal(409, error.message, element('card:no-uid-conflict', href), 'conflict');
}
