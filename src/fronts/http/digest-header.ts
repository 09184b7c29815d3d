import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import type { Credential } from '../../core/auth/credential.js';
import { type Addressing, namesRequestTarget } from './addressing.js';

type Parameters = ReadonlyMap<string, string>;

const SCHEME = /^Digest(?: +|$)/i;
const PARAMETER = /([\w*-]+)[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"|([^\s",]+))[ \t]*(?:,[ \t,]*|$)/gy;
/** Printable ASCII with no double quote, and short, since passport-http parses these values again. */
const PLAIN_VALUE = /^[ !#-~]{1,512}$/;
const REQUIRED_PARAMETERS = {
  nonce: PLAIN_VALUE,
  uri: PLAIN_VALUE,
  cnonce: PLAIN_VALUE,
  nc: /^[\da-f]{8}$/i,
  response: /^[\da-f]{32}$/i,
};

export function isDigest(authorization: string): boolean {
  return SCHEME.test(authorization);
}

/** The parameters of a Digest header, by their names in lower case. Nothing if it is malformed or repeats one. */
export function digestParameters(authorization: string): Parameters | undefined {
  if (!isDigest(authorization)) return undefined;
  const list = authorization.replace(SCHEME, '');
  const parameters = new Map<string, string>();
  let length = 0;
  for (const [whole, name = '', quoted, bare = ''] of list.matchAll(PARAMETER)) {
    if (parameters.has(name.toLowerCase())) return undefined;
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare);
    length += whole.length;
  }
  return length === list.length ? parameters : undefined;
}

/** Clients send a name that is not ASCII in UTF-8, in Latin-1, or percent-encoded as `username*`. */
export function digestUser(parameters: Parameters): string | undefined {
  const encoded = /^UTF-8'[\w-]*'(.+)$/i.exec(parameters.get('username*') ?? '')?.[1];
  const name =
    parameters.get('username') ??
    encoded?.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  const bytes = Buffer.from(name ?? '', 'latin1');
  const user = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  return /^\P{Cc}+$/u.test(user) ? user : undefined;
}

/** Reads the Digest header of a request. A refusal quotes nothing from it. */
export function digestCredential(authorization: string, request: IncomingMessage, addressing: Addressing): Credential {
  const unusable = (problem: string): Credential => ({ kind: 'unusable', reason: `The Digest header ${problem}.` });
  const parameters = digestParameters(authorization);
  if (!parameters) return unusable('is malformed, or repeats a parameter');
  const value = (name: string): string => parameters.get(name) ?? '';
  const user = digestUser(parameters);
  if (user === undefined) return unusable('has no valid username');
  if (value('qop') !== 'auth') return unusable('must have qop=auth');
  if (!/^(MD5)?$/i.test(value('algorithm'))) return unusable('must use the algorithm MD5');
  for (const [name, form] of Object.entries(REQUIRED_PARAMETERS))
    if (!form.test(value(name))) return unusable(`has no valid ${name}`);
  if (!namesRequestTarget(value('uri'), request, addressing)) return unusable("has a uri that is not this request's");
  return {
    kind: 'digest',
    user,
    method: request.method ?? '',
    uri: value('uri'),
    nonce: value('nonce'),
    count: value('nc'),
    clientNonce: value('cnonce'),
    response: value('response'),
  };
}
