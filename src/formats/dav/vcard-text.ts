import { LRUCache } from 'lru-cache';
import { type ContactFields, valuesOf } from '../../domain/book/contact-fields.js';
import { TEL_URI_FIELD } from '../../domain/book/items.js';
import { keptLinesOf, nameOf } from '../../domain/book/vcard-lines.js';
import type { VCardResource } from '../../domain/carddav/collection.js';
import { type ContentLine, splitLine } from '../vcard/content-line.js';
import type { Version } from '../vcard/versions.js';
import { vcardOf } from '../vcard/write.js';

/** Stands in for a photo whose bytes are not needed, so that its line is still written. */
const NO_BYTES = Buffer.alloc(0);

/** vCards without the bytes of a photo, by version and ETag. Each device reads them, and each search reads them all. */
const written = new LRUCache<string, string>({
  maxSize: 16 * 2 ** 20,
  sizeCalculation: (text) => 2 * text.length + 200,
});

/** Phones show no name if N is empty. So a name with no parts is written as the surname, unless the item came with an N. */
function lacksNameLine({ VCardLines, GivenName, Surname }: ContactFields): boolean {
  if (GivenName ?? Surname) return false;
  return !keptLinesOf({ VCardLines }).some(({ text }) => /^([\w-]+\.)?N[;:]/i.test(text));
}

/** A telephone contact with no name goes by its number, as an IM contact goes by its address. */
function withNumberAsName(contactFields: ContactFields): ContactFields {
  const [telUri] = valuesOf(contactFields, TEL_URI_FIELD);
  if (telUri === undefined || contactFields.DisplayName !== undefined) return contactFields;
  if (keptLinesOf(contactFields).some((line) => nameOf(line) === 'FN')) return contactFields;
  return { ...contactFields, DisplayName: contactFields.OtherTelephone ?? telUri.replace(/^tel:/i, '') };
}

/** Without `photo`, the line of a photo has no bytes. */
export function vcardText(
  resource: VCardResource,
  photo: Buffer | undefined,
  version: Version,
  isForApple = false,
): string {
  const bytes = photo ?? (resource.readPhoto && NO_BYTES);
  const key = photo ? undefined : (isForApple ? 'apple' : '') + version + resource.etag;
  let text = key && written.get(key);
  if (text === undefined) {
    const contactFields = withNumberAsName(resource.contactFields);
    text = vcardOf(contactFields, resource.uid, bytes, {
      version,
      isNameInSurname: lacksNameLine(contactFields),
      encodesParameters: isForApple,
    });
    if (key) written.set(key, text);
  }
  return text;
}

/** The unfolded lines of a vCard that we wrote. */
export function linesOf(text: string): ContentLine[] {
  return text
    .replaceAll('\r\n ', '')
    .split('\r\n')
    .flatMap((line) => splitLine(line) ?? []);
}

/** Whether a line has a name, given in upper case. `TEL` also names `item1.TEL`, but `item1.TEL` names only that. */
export function hasName({ head }: ContentLine, name: string): boolean {
  const end = head.indexOf(';');
  const own = (end === -1 ? head : head.slice(0, end)).trim().toUpperCase();
  return own === name || own.slice(own.indexOf('.') + 1) === name;
}
