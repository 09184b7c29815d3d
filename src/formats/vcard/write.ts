import type { ContactFields } from '../../domain/book/contact-fields.js';
import { keptLinesOf } from '../../domain/book/vcard-lines.js';
import { type ContentLine, foldLine, lineText } from './content-line.js';
import { withEncodedParameters } from './encoded-parameters.js';
import { fieldLines } from './field-lines.js';
import { VERSION_4_ENTRY } from './lines-to-keep.js';
import { isUnedited } from './unedited.js';
import { type UpdatedLine, updatedLines } from './updated-lines.js';
import { inVersion, valueInVersion4, type Version } from './versions.js';

export interface WriteOptions {
  /** 3.0 unless given, which is the newest that Outlook and macOS read. */
  readonly version?: Version;
  /** Writes a name that has no parts as the surname, without which phones show no name. */
  readonly isNameInSurname?: boolean;
  /** Encodes the parameters that hold a semicolon, which iOS misreads. */
  readonly encodesParameters?: boolean;
  readonly extraLines?: readonly ContentLine[];
}

export function converted(line: UpdatedLine, version: Version): ContentLine {
  const { origin, keptVersion, head, value } = line;
  if (origin === 'kept') return keptVersion === version ? line : inVersion(line, version);
  if (version === '3.0') return origin === 'edited' && keptVersion === '4.0' ? inVersion(line, version) : line;
  if (origin === 'edited' && keptVersion === '4.0') return valueInVersion4(line);
  return inVersion({ head: origin === 'new' ? head.replace(/^X-MS-(?=ANNIVERSARY)/, '') : head, value }, version);
}

/**
 * One contact or personal group as a vCard, with every line that it came with. Its name is the field `DisplayName`.
 * `photo` has the bytes of `PhotoId`: without them the card has no photo.
 */
export function vcardOf(
  given: ContactFields,
  uid: string | undefined,
  photo?: Buffer,
  { version = '3.0', isNameInSurname, encodesParameters, extraLines = [] }: WriteOptions = {},
): string {
  const contactFields = { ...given, Uid: uid, PhotoId: photo && (given.PhotoId ?? 'unnamed') };
  const keptVersion = given.VCardLines?.[0] === VERSION_4_ENTRY ? '4.0' : '3.0';
  const kept = keptLinesOf(given).slice(keptVersion === '4.0' ? 1 : 0);
  const photoText = photo?.toString('base64') ?? '';
  const isInVersion = keptVersion === version && !kept.some(({ text }) => text.startsWith('VERSION:'));
  const lines =
    isInVersion && isUnedited(contactFields, kept)
      ? kept.map(({ tag, text }) => (tag.startsWith('PhotoId=') ? text + photoText : text))
      : updatedLines(contactFields, fieldLines(contactFields, isNameInSurname)).map(
          (line) => lineText(converted(line, version)) + (line.field === 'PhotoId' ? photoText : ''),
        );
  return ['BEGIN:VCARD', `VERSION:${version}`, ...lines, ...extraLines.map(lineText), 'END:VCARD']
    .map((line) => foldLine(encodesParameters ? withEncodedParameters(line) : line))
    .join('');
}
