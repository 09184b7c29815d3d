import type { VCardResource } from '../../domain/carddav/collection.js';
import { attributeOf, type XmlElement } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { foldLine, lineText } from '../vcard/content-line.js';
import type { Version } from '../vcard/versions.js';
import { badRequest } from './dav-refusal.js';
import { isVCardType, unsupportedAddressData, VERSIONS } from './media-types.js';
import { checkCount, childrenOf, choiceOf } from './request-xml.js';
import { hasName, linesOf, vcardText } from './vcard-text.js';

/** The form in which a request wants its vCards. */
export interface AddressData {
  readonly version: Version;
  readonly isForApple?: boolean;
  /** With their names in upper case. Absent for whole vCards. */
  readonly chosen?: readonly { readonly name: string; readonly hasValue: boolean }[];
}

const MAX_CHOSEN = 200;
const ALWAYS_SENT = ['BEGIN', 'VERSION', 'END'];

export function parseAddressData(given: XmlElement): AddressData {
  const version = VERSIONS.find((each) => each === (attributeOf(given, 'version')?.trim() ?? '3.0'));
  if (!version || !isVCardType(attributeOf(given, 'content-type') ?? 'text/vcard')) throw unsupportedAddressData(403);
  const chosen = childrenOf(given, 'card:prop').map((prop) => {
    const name = attributeOf(prop, 'name')?.trim().toUpperCase();
    if (!name) throw badRequest('A prop within address-data needs a name.');
    return { name, hasValue: choiceOf(prop, 'novalue', ['no', 'yes']) === 'no' };
  });
  checkCount(chosen.length, MAX_CHOSEN, 'vCard properties');
  return chosen.length > 0 ? { version, chosen } : { version };
}

export const needsPhotos = ({ chosen }: AddressData): boolean =>
  chosen?.some(({ name, hasValue }) => hasValue && /(^|\.)PHOTO$/.test(name)) ?? true;

function withChosenLines(text: string, chosen: NonNullable<AddressData['chosen']>): string {
  const lines = linesOf(text).flatMap((line) => {
    if (ALWAYS_SENT.includes(line.head)) return line;
    const choices = chosen.filter(({ name }) => hasName(line, name));
    return choices.length === 0 ? [] : { ...line, value: choices.some(({ hasValue }) => hasValue) ? line.value : '' };
  });
  return lines.map((line) => foldLine(lineText(line))).join('');
}

// eslint-disable-next-line no-control-regex -- what needs escaping, besides the line breaks
const NEEDS_ESCAPING = /[&<>\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/;

/** The content of an `address-data` element. A parser would drop carriage returns that are not escaped. */
export function addressDataXml(resource: VCardResource, photo: Buffer | undefined, wanted: AddressData): string {
  const whole = vcardText(resource, photo, wanted.version, wanted.isForApple);
  const text = wanted.chosen ? withChosenLines(whole, wanted.chosen) : whole;
  return NEEDS_ESCAPING.test(text) ? text.split('\r\n').map(escapeXml).join('&#13;\n') : text.replaceAll('\r', '&#13;');
}
