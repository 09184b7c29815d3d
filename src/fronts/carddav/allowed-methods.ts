import { DavRefusal } from '../../formats/dav/dav-refusal.js';
import type { DavRequest } from './dav-request.js';
import type { Target } from './paths.js';

const ALWAYS = 'OPTIONS, GET, HEAD, PROPFIND, PROPPATCH, REPORT, ACL';

/** What a kind of resource takes, whatever the caller's privileges. */
export function allowedMethods({ kind }: Target): string {
  if (kind === 'vcard') return `${ALWAYS}, PUT, DELETE, COPY, MOVE`;
  if (kind === 'collection') return `${ALWAYS}, MKCOL, DELETE, COPY, MOVE`;
  return kind === 'site' ? 'OPTIONS, GET, HEAD, PROPFIND' : ALWAYS;
}

export function methodNotAllowed({ context, target }: DavRequest, message: string): DavRefusal {
  context.response.setHeader('Allow', allowedMethods(target));
  return new DavRefusal(405, message);
}
