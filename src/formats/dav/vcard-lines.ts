import type { VCardResource } from '../../domain/carddav/collection.js';
import { type ContentLine, splitLine } from '../vcard/content-line.js';
import type { Version } from '../vcard/versions.js';
import { vcardOf } from '../vcard/write.js';

/** Stands in for a photo whose bytes are not needed, so that its line is still written. */
const NO_BYTES = Buffer.alloc(0);

/** Without `photo`, the line of a photo has no bytes. */
export function vcardText(resource: VCardResource, photo: Buffer | undefined, version: Version): string {
  const bytes = photo ?? (resource.readPhoto && NO_BYTES);
  return vcardOf(resource.contactFields, resource.uid, bytes, { version, isNameInSurname: true });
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
