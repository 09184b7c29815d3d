import type { ContactFieldName, ContactFields } from './contact-fields.js';

// A value of `VCardLines` is a tag, a space, and one unfolded line of the vCard that the item came from:
//
//   EmailAddress1=Zm9vYm item1.EMAIL;TYPE=HOME:bo@example.com   the fields that it fed, each with a digest of its value
//   label item1.X-ABLabel:School                                describes the other lines of its group
//   other=YmFyYm GEO:52.5;13.4                                  holds what no field does, with a digest of the line
//   meta PRODID:-//Example//EN                                  says nothing about the person

export interface KeptLine {
  readonly tag: string;
  readonly text: string;
}

export const encodeLine = ({ tag, text }: KeptLine): string => `${tag} ${text}`;

export function keptLinesOf({ VCardLines = [] }: ContactFields): KeptLine[] {
  return VCardLines.map((entry) => {
    const space = entry.indexOf(' ');
    return { tag: entry.slice(0, space), text: entry.slice(space + 1) };
  });
}

export const isLabel = ({ tag }: KeptLine): boolean => tag === 'label';
export const isOtherProperty = ({ tag }: KeptLine): boolean => tag.startsWith('other=');

/** In upper case. */
export const groupOf = ({ text }: KeptLine): string | undefined => /^([\w-]+)\./.exec(text)?.[1]?.toUpperCase();

/** The name of the line's property, in upper case. */
export const nameOf = ({ text }: KeptLine): string => /^(?:[\w-]+\.)?([\w-]+)/.exec(text)?.[1]?.toUpperCase() ?? '';

/** The digest of each field that the line fed. It is empty for a field that stayed empty. */
export function fedBy({ tag }: KeptLine): Map<ContactFieldName, string> {
  const digests = new Map<ContactFieldName, string>();
  for (const part of /^[A-Z]/.test(tag) ? tag.split(',') : []) {
    const equals = part.indexOf('=');
    digests.set(part.slice(0, equals) as ContactFieldName, part.slice(equals + 1));
  }
  return digests;
}

/** For a contact that is given a photo. If it had none, the PHOTO that its card showed, such as a URL, goes with its label. */
export function withoutShownPhotoLine(contactFields: ContactFields): ContactFields {
  const lines = contactFields.PhotoId === undefined ? keptLinesOf(contactFields) : [];
  const photos = lines.filter((line) => isOtherProperty(line) && nameOf(line) === 'PHOTO');
  const shown = photos.find(({ text }) => /^[^:]*[;=,"]pref(=1)?[;:,"]/i.test(text)) ?? photos[0];
  if (!shown) return contactFields;
  const grouped = lines.filter((line) => line !== shown && groupOf(shown) && groupOf(line) === groupOf(shown));
  const dropped = new Set([shown, ...(grouped.every(isLabel) ? grouped : [])]);
  return { ...contactFields, VCardLines: lines.filter((line) => !dropped.has(line)).map(encodeLine) };
}
