import { listAddressOf } from '../../domain/book/contact-fields.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { imProperties } from '../vcard/field-reader.js';
import { UCS_PROPERTIES } from '../vcard/fields.js';
import { textOf } from '../vcard/properties.js';
import { readVCard, type VCardContents } from '../vcard/read.js';
import { type VCard, VCardParser } from '../vcard/syntax.js';
import { type FlatContact, keptInNamed } from './flat-contact.js';
import { FlatList } from './flat-list.js';
import { checkEntryCount, type ImportEntry, type ReadOptions, SIZE_LIMITS, unreadableFile } from './input.js';

/** What the export of a quick contact with no fields has. */
const BARE_HEAD = /^(VERSION|FN|N|IMPP|X-MS-IMADDRESS|TEL|CATEGORIES)$/;

function contactOf(vcard: VCard, { contactFields: all, properties }: VCardContents): FlatContact {
  const { DisplayName: name, ...contactFields } = all;
  const keptIn = keptInNamed(properties.texts(UCS_PROPERTIES.keptIn)[0]);
  return {
    line: vcard.line,
    name,
    contactFields,
    vcard: { isBare: vcard.properties.every(({ head }) => BARE_HEAD.test(head)) },
    keptIn,
    addresses: keptIn
      ? [listAddressOf(contactFields) ?? '']
      : [...imProperties(properties).map(textOf), ...properties.texts('EMAIL')],
    phoneNumbers: properties.texts('TEL'),
    telUri: properties.texts(UCS_PROPERTIES.telUri)[0],
    groups: properties.values(keptIn ? UCS_PROPERTIES.groups : 'CATEGORIES'),
  };
}

function checkTextLength(length: number): void {
  if (length > SIZE_LIMITS.text)
    throw unreadableFile(
      `It is over the limit of ${SIZE_LIMITS.text / 2 ** 20} MiB for vCards, not counting their photos.`,
    );
}

/** Regroups the pieces of a file, so that each but the first starts with a card. */
async function* wholeCards(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let text = '';
  for await (const piece of pieces) {
    const start = text === '' ? -1 : piece.search(/(?<=[\r\n])BEGIN:VCARD/i);
    if (start !== -1) yield text + piece.slice(0, start);
    text = start === -1 ? text + piece : piece.slice(start);
    checkTextLength(text.length);
  }
  yield text;
}

export async function readVcards(pieces: AsyncIterable<string>, options: ReadOptions): Promise<ImportEntry[]> {
  const { addressBook, limits, signal, photos = new Map<string, Buffer>() } = options;
  const slicer = new TimeSlicer(signal);
  const parser = new VCardParser(limits);
  const list = new FlatList();
  let [count, length] = [0, 0];
  const add = (vcard: VCard): void => {
    const contents = readVCard(vcard);
    const { photo, skipped, contactFields } = contents;
    for (const item of skipped) list.skipped.push(item);
    if (photo) photos.set(photo.fields.PhotoId, photo.bytes);
    list[addressBook ? 'addToBook' : 'add'](contactOf(vcard, contents));
    checkEntryCount(++count + list.skipped.length, limits);
    length += vcard.properties.reduce((sum, { head, value }) => sum + head.length + value.length, 0);
    checkTextLength((length -= (Number(contactFields.PhotoSize ?? 0) * 4) / 3));
  };
  for await (const text of wholeCards(pieces))
    for (const vcard of parser.parse(text)) {
      if (vcard) add(vcard);
      if (slicer.isDue) await slicer.pause();
    }
  const last = parser.end();
  if (last) add(last);
  list.photos = photos;
  return [{ list }];
}
