import { Refusal } from './refusal.js';
import { checkedArgument } from './text.js';

export interface ImAddress {
  /** As given, with the scheme in lower case. */
  readonly spelling: string;
  /** Equal for all spellings of one address. */
  readonly key: string;
}

const LABEL = String.raw`[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]*`;
const DOMAIN = String.raw`${LABEL}(?:\.${LABEL})*`;
const USER = String.raw`[^\s\p{Cc}\p{Cf}@:<>"]+`;

const DOMAIN_NAME = new RegExp(`^${DOMAIN}$`, 'u');
const SMTP_ADDRESS = new RegExp(`^${USER}@${DOMAIN}$`, 'u');
const SIP_ADDRESS = new RegExp(
  String.raw`^${USER}@(?:${DOMAIN}|\[[\da-fA-F:.]+\])(?::\d+)?(?:;[^\s\p{Cc}<>"]+)?$`,
  'u',
);
const TEL_NUMBER = /^\+?[*#a-d]*\d[\d*#a-d]*$/i;
const XMPP_ADDRESS = new RegExp(String.raw`^(?:${USER}@)?${DOMAIN}(?:/[^\p{Cc}]+)?$`, 'u');
const OPAQUE_URI_PART = /^[^\s\p{Cc}\p{Cf}<>"\\]+$/u;
const SCHEME = /^([a-z][a-z\d+.-]+):(.*)$/is;
const VISUAL_SEPARATORS = /[-.() ]/g;

/** Pasting from a web page or a phone leaves invisible marks at the ends. */
function trimAddress(text: string): string {
  return text.replace(/^[\s\p{Cf}]+|[\s\p{Cf}]+$/gu, '');
}

export function addressKey(address: string): string {
  return address.trim().toLowerCase().normalize('NFC');
}

/** `what` names the value in the error message, and `field` is the refusal's field. */
export function parseImAddress(text: string, what = 'The IM address', field = 'address'): ImAddress {
  const trimmed = trimAddress(checkedArgument(field, text.trim(), what));
  const [, givenScheme, rest = trimmed] = SCHEME.exec(trimmed) ?? [];
  const scheme = givenScheme?.toLowerCase();
  const key = keyForScheme(scheme ?? 'sip', rest);
  if (key === undefined) {
    throw new Refusal('invalid', `${what} "${trimmed}" is not an address such as bob@example.com.`, { field });
  }
  return { spelling: scheme ? `${scheme}:${rest}` : rest, key };
}

export function parseTelUri(text: string): ImAddress {
  const trimmed = trimAddress(checkedArgument('address', text.trim(), 'The tel URI'));
  if (/^tel:/i.test(trimmed) && telKey(trimmed.slice('tel:'.length))) return parseImAddress(trimmed);
  throw new Refusal('invalid', `"${trimmed}" is not a tel URI such as tel:+1-425-555-0100.`, { field: 'address' });
}

function keyForScheme(scheme: string, rest: string): string | undefined {
  if (scheme === 'tel') return telKey(rest);
  const grammar = /^sips?$/.test(scheme) ? SIP_ADDRESS : scheme === 'xmpp' ? XMPP_ADDRESS : OPAQUE_URI_PART;
  return grammar.test(rest) ? `${scheme}:${addressKey(rest)}` : undefined;
}

function telKey(subscriber: string): string | undefined {
  const [number = '', ...parameters] = subscriber.split(';');
  const digits = number.replace(VISUAL_SEPARATORS, '');
  if (!TEL_NUMBER.test(digits) || !parameters.every((parameter) => OPAQUE_URI_PART.test(parameter))) return undefined;
  // RFC 3966 allows separators in an extension and in a numeric context, where a dot is not part of a domain.
  const plain = parameters.map((parameter) =>
    parameter.replace(/(?<==)\+?[-.()\d]+$/, (value) => value.replace(VISUAL_SEPARATORS, '')),
  );
  return addressKey(`tel:${[digits, ...plain].join(';')}`);
}

export function isSmtpAddress(text: string): boolean {
  return SMTP_ADDRESS.test(text);
}

export function isDomainName(text: string): boolean {
  return text.length <= 253 && DOMAIN_NAME.test(text);
}

/** The key of the mailbox that a caller names, who may write it as a SIP or SMTP address. */
export function mailboxKey(text: string): string {
  return addressKey(text).replace(/^(sip|smtp):/, '');
}

/** The part after the last @, with its case unchanged. */
export function domainPart(address: string): string {
  return address.slice(address.lastIndexOf('@') + 1);
}
