import { isUtf8 } from 'node:buffer';
import type { ContactFields } from '../../domain/book/contact-fields.js';
import { MAX_PHOTO_BYTES } from '../../domain/book/contact-photo.js';
import { MAX_LONG_FIELD_LENGTH } from '../../domain/book/field-validation.js';
import { encodeLine } from '../../domain/book/vcard-lines.js';
import type { NewContents } from '../../domain/carddav/book-vcards.js';
import { Refusal } from '../../domain/refusal.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { decodeLabelled } from '../../xml/decode.js';
import { isBlank, lineText } from '../vcard/content-line.js';
import { NO_ROOM_FOR_MEMBER } from '../vcard/field-reader.js';
import { TOO_LONG } from '../vcard/lines-to-keep.js';
import { isInlinePhoto } from '../vcard/photo.js';
import { readVCard } from '../vcard/read.js';
import { MAX_MEMBERS, MAX_PROPERTIES, type Property, type VCard, VCardParser } from '../vcard/syntax.js';
import { DavRefusal } from './dav-refusal.js';
import { unsupportedAddressData, VERSIONS } from './media-types.js';

// The body of a PUT. Unlike a file that is imported, it is stored whole or refused.

/** What the largest photo adds to a vCard, in folded base64. */
export const MAX_PHOTO_LINE_BYTES = MAX_PHOTO_BYTES * 1.5;

// These are 409 and not 403, after which DAVx5 would sync nothing more.
export const invalidVCard = (message: string): DavRefusal => new DavRefusal(409, message, '<card:valid-address-data/>');
export const oversizedVCard = (message: string): DavRefusal =>
  new DavRefusal(409, message, '<card:max-resource-size/>', 'too-large');

const isAboutSize = (reason: string): boolean => /too (long|many)|(longer|larger|more) than/.test(reason);

/** For a value that the rules of a contact refuse. */
export const refusedVCard = (reason: string): DavRefusal =>
  isAboutSize(reason) ? oversizedVCard(reason) : invalidVCard(reason);

const linesTooLong = (longest?: Property): DavRefusal =>
  oversizedVCard(
    `Apart from its photo, the lines of a vCard may have ${MAX_LONG_FIELD_LENGTH} characters in all.` +
      (longest ? ` ${longest.name}, at line ${longest.line}, does not fit.` : ''),
  );

function decode(body: Buffer, charset = 'utf-8'): string {
  const text = isUtf8(body) ? body.toString() : decodeLabelled(body, charset);
  if (!isUtf8(body) && text.includes('\uFFFD')) throw invalidVCard('The vCard is not in UTF-8.');
  return text;
}

async function onlyVCardIn(text: string): Promise<VCard> {
  if (!/^\s*BEGIN\s*:\s*VCARD/i.test(text)) throw invalidVCard('The body does not start with BEGIN:VCARD.');
  const [parser, slicer] = [new VCardParser(), new TimeSlicer()];
  try {
    for (const earlier of parser.parse(text)) {
      if (earlier) throw invalidVCard('The body holds more than one vCard.');
      if (slicer.isDue) await slicer.pause();
    }
    const vcard = parser.end();
    if (!vcard) throw invalidVCard('The body holds no vCard.');
    return vcard;
  } catch (error) {
    throw error instanceof Refusal ? invalidVCard(error.message) : error;
  }
}

const photoOf = (properties: readonly Property[]): Property | undefined =>
  properties.find((property) => property.name === 'PHOTO' && isInlinePhoto(property));

/** Refuses a vCard that the parser has not read whole, since what it lacks could be its UID or its VERSION. */
function checkParsedWhole({ properties, overflowLine }: VCard): void {
  const members = properties.filter(({ name }) => name.endsWith('MEMBER')).length;
  if (members > MAX_MEMBERS) throw oversizedVCard(`A group may have ${MAX_MEMBERS} members.`);
  if (overflowLine !== undefined)
    throw oversizedVCard(`Apart from a group's members, a vCard may have ${MAX_PROPERTIES} properties.`);
  const cut = properties.find(({ isCut }) => isCut);
  if (!cut) return;
  if (cut === photoOf(properties)) throw oversizedVCard(`The photo is larger than ${MAX_PHOTO_BYTES / 2 ** 20} MiB.`);
  throw linesTooLong(cut);
}

function bytesBesidesPhoto(body: Buffer, { properties }: VCard): number {
  const photo = photoOf(properties);
  if (!photo) return body.length;
  return properties.reduce((sum, each) => sum + (each === photo ? 0 : Buffer.byteLength(lineText(each))), 0);
}

/** All of the vCard but its photo must be within `maxBytes`. Version 2.1 is taken too, and stored as 3.0. */
export async function parseUpload(body: Buffer, charset: string | undefined, maxBytes: number): Promise<VCard> {
  const vcard = await onlyVCardIn(decode(body, charset));
  checkParsedWhole(vcard);
  if (body.length > maxBytes && bytesBesidesPhoto(body, vcard) > maxBytes)
    throw oversizedVCard(`Apart from its photo, a vCard may have ${maxBytes} bytes.`);
  const valuesOf = (name: string): string[] => [
    ...new Set(vcard.properties.flatMap((property) => (property.name === name ? property.value.trim() : []))),
  ];
  const [versions, uids] = [valuesOf('VERSION'), valuesOf('UID')];
  if (versions.length !== 1) throw invalidVCard('A vCard needs one VERSION.');
  if (!['2.1', ...VERSIONS].includes(versions[0] ?? '')) throw unsupportedAddressData();
  if (uids.length !== 1 || uids[0] === '') throw invalidVCard('A vCard in an address book needs one UID.');
  return vcard;
}

/** An empty N is kept even where the fields give every other line, since it would else be filled with the name. */
function emptyNameLine({ properties }: VCard): string[] | undefined {
  const line = properties.find((property) => property.name === 'N' && isBlank(property));
  return line && [encodeLine({ tag: 'meta', text: lineText(line) })];
}

/** `before` has the fields of the item that the vCard replaces, less its UID. */
export function contentsOf(vcard: VCard, before?: ContactFields): NewContents {
  const { contactFields, photo, skipped, isComplete, lostLines } = readVCard(vcard, before, true);
  if (skipped.some(({ reason }) => reason === NO_ROOM_FOR_MEMBER))
    throw oversizedVCard(`The members of a group may have ${MAX_LONG_FIELD_LENGTH} characters in all.`);
  const { Uid } = contactFields;
  if (isComplete && Uid !== undefined)
    return {
      contactFields: { ...contactFields, Uid, VCardLines: contactFields.VCardLines ?? emptyNameLine(vcard) },
      photo,
    };
  const [cause] = Uid === undefined && isComplete ? skipped.filter(({ what }) => what.startsWith('Uid')) : lostLines;
  if (!cause) throw invalidVCard('A vCard in an address book needs one UID.');
  if (cause.reason === TOO_LONG) throw linesTooLong(vcard.properties.find(({ line }) => line === cause.line));
  throw refusedVCard(`The vCard cannot be kept whole. Line ${cause.line ?? 1}, ${cause.what}: ${cause.reason}`);
}
