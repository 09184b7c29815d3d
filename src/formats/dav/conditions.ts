import type { IncomingHttpHeaders } from 'node:http';
import { badRequest } from './dav-refusal.js';

// The conditional headers of HTTP (RFC 9110, 13), and WebDAV's If (RFC 4918, 10.4).

/** A resource that exists. A collection has no validators. */
export interface Validators {
  readonly etag?: string;
  readonly modifiedAt?: number;
}

export interface IfCondition {
  readonly isNegated: boolean;
  readonly kind: 'etag' | 'token';
  readonly value: string;
}

/** All of its conditions must hold for the resource at `href`, or with none for that of the request. */
export interface IfList {
  readonly href?: string;
  readonly conditions: readonly IfCondition[];
}

const MAX_IF_CONDITIONS = 20;
const IF_LIST = /\s*(?:<([^<>]*)>\s*)?\(((?:\s*(?:Not\s*)?(?:<[^<>]*>|\[[^[\]]*\]))+)\s*\)\s*/giy;
const IF_CONDITION = /(Not\s*)?(?:<([^<>]*)>|\[([^[\]]*)\])/gi;

/** Some clients leave out the quotes. */
export const isSameEtag = (given: string, etag: string | undefined): boolean =>
  given.trim().replace(/^"(.*)"$/, '$1') === etag;

function isListed(header: string, current: Validators | undefined): boolean {
  return current !== undefined && header.split(',').some((tag) => tag.trim() === '*' || isSameEtag(tag, current.etag));
}

/** Undefined if either time is unknown. HTTP's dates have whole seconds. */
function isModifiedSince(date: string | undefined, current: Validators | undefined): boolean | undefined {
  const difference = Math.floor((current?.modifiedAt ?? NaN) / 1000) * 1000 - Date.parse(date ?? '');
  return Number.isNaN(difference) ? undefined : difference > 0;
}

/** `unchanged` is a 304 for a GET, and a 412 for any other method. */
export function evaluateConditions(
  headers: IncomingHttpHeaders,
  current: Validators | undefined,
  isGet: boolean,
): 'met' | 'failed' | 'unchanged' {
  const { 'if-match': match, 'if-none-match': noneMatch } = headers;
  if (match === undefined ? isModifiedSince(headers['if-unmodified-since'], current) : !isListed(match, current))
    return 'failed';
  if (noneMatch !== undefined) return isListed(noneMatch.replaceAll('W/"', '"'), current) ? 'unchanged' : 'met';
  return isGet && isModifiedSince(headers['if-modified-since'], current) === false ? 'unchanged' : 'met';
}

/** The header holds if any of its lists does. */
export function parseIfHeader(header: string): IfList[] {
  const lists: IfList[] = [];
  let length = 0;
  for (const [whole, href = lists.at(-1)?.href, text = ''] of header.matchAll(IF_LIST)) {
    const conditions = [...text.matchAll(IF_CONDITION)].map(([, not, token, etag = '']): IfCondition => {
      return { isNegated: not !== undefined, kind: token === undefined ? 'etag' : 'token', value: token ?? etag };
    });
    lists.push({ href, conditions });
    length += whole.length;
  }
  if (lists.length === 0 || length < header.length) throw badRequest('The If header is malformed.');
  if (lists.flatMap(({ conditions }) => conditions).length > MAX_IF_CONDITIONS)
    throw badRequest(`The If header may have ${MAX_IF_CONDITIONS} conditions.`);
  return lists;
}
