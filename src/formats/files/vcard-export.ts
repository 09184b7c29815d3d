import { type ContactFields, listAddressOf } from '../../domain/book/contact-fields.js';
import { uidOf } from '../../domain/book/uid.js';
import { fedBy, type KeptLine, keptLinesOf } from '../../domain/book/vcard-lines.js';
import { type ContentLine, escapeValue, splitLine } from '../vcard/content-line.js';
import { isInCard, UCS_PROPERTIES } from '../vcard/fields.js';
import { vcardOf } from '../vcard/write.js';
import { splitEscaped } from './escapes.js';
import { type ExportContents, type ExportedContact, exportedContacts } from './flat-export.js';
import { otherFieldsText } from './other-fields.js';

function property(head: string, values: readonly (string | undefined)[]): ContentLine[] {
  return values.some(Boolean) ? [{ head, value: values.map((value = '') => escapeValue(value)).join() }] : [];
}

const MAY_BE_PADDED = /[:;](\s|\\n)|(\s|\\n)(;|$)/i;

function hasPadding(line: KeptLine): boolean {
  if (!MAY_BE_PADDED.test(line.text) || fedBy(line).size === 0) return false;
  return splitEscaped(splitLine(line.text)?.value ?? '', ';').some((part) => part !== part.trim());
}

/** Whether the outer spaces in a card's values are all padding that it came with, which an import must trim again. */
function isPadded(contactFields: ContactFields): boolean {
  return (
    keptLinesOf(contactFields).some(hasPadding) &&
    Object.values(contactFields).every((value) => typeof value !== 'string' || value === value.trim())
  );
}

/** The lines that let an import put a contact back as it was. */
function ownLines({ contact, contactFields, groups, keptIn }: ExportedContact): ContentLine[] {
  const telUri = contact.phone && contact.address ? contact.address : undefined;
  if (!keptIn) return telUri ? [{ head: 'TEL', value: telUri.slice('tel:'.length) }] : [];
  return [
    ...property(UCS_PROPERTIES.otherFields, [otherFieldsText(contact, (field) => isInCard(field, contactFields))]),
    ...property(UCS_PROPERTIES.keptIn, [keptIn]),
    ...(isPadded(contactFields) ? property(UCS_PROPERTIES.padded, ['TRUE']) : []),
    ...property(UCS_PROPERTIES.groups, groups),
    ...property(UCS_PROPERTIES.telUri, [telUri]),
  ];
}

export function* writeVcards(contents: ExportContents): Generator<string> {
  for (const entry of exportedContacts(contents)) {
    const { contact, contactFields, keptIn } = entry;
    const uid = uidOf(contact);
    yield vcardOf(
      { ...contactFields, DisplayName: contact.name ?? contact.address ?? listAddressOf(contactFields) },
      // A quick contact with no fields would gain one from its UID, so it has that only if a group needs it.
      keptIn || contents.memberUids?.has(uid) ? uid : undefined,
      contactFields.PhotoId === undefined ? undefined : contents.photos?.get(contactFields.PhotoId),
      { isNameInSurname: !keptIn && contact.name !== null, extraLines: ownLines(entry) },
    );
  }
}
