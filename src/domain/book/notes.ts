import type { ContactFields } from './contact-fields.js';
import { textOfHtml } from './html-text.js';

function htmlOf({ Body = '', BodyType }: ContactFields): string {
  if (BodyType === 'HTML') return Body;
  return Body.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replace(/\r?\n/g, '<br>');
}

/** One entry is enough for a restriction that tests the same notes many times. */
let lastConverted = { html: '', text: '' };

export function notesAsText({ Body, BodyType }: ContactFields): string | undefined {
  if (Body === undefined || BodyType !== 'HTML') return Body;
  if (lastConverted.html !== Body) lastConverted = { html: Body, text: textOfHtml(Body) };
  return lastConverted.text;
}

/** Text becomes a whole document, as in Exchange. */
export function notesAsHtml(contactFields: ContactFields): string | undefined {
  const { Body, BodyType } = contactFields;
  if (Body === undefined || BodyType === 'HTML') return Body;
  // HTML would show a run of spaces as one.
  return `<html><body>${htmlOf(contactFields).replace(/(?<=^| |<br>) /g, '&nbsp;')}</body></html>`;
}

/** Whether the given notes are the stored ones, converted to the other form. */
export function areConvertedNotes(given: ContactFields, stored: ContactFields): boolean {
  const converted = given.BodyType === 'HTML' ? notesAsHtml(stored) : notesAsText(stored);
  return given.Body === converted && converted !== stored.Body;
}

/** Appends the notes of `more`. If only one side is HTML, the plain text is converted to HTML. */
export function withMoreNotes(contactFields: ContactFields, more: ContactFields): ContactFields {
  if (!more.Body) return contactFields;
  if (contactFields.Body === undefined) return { ...contactFields, Body: more.Body, BodyType: more.BodyType };
  if (contactFields.BodyType === more.BodyType) return { ...contactFields, Body: contactFields.Body + more.Body };
  return { ...contactFields, Body: htmlOf(contactFields) + htmlOf(more), BodyType: 'HTML' };
}
