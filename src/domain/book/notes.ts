import type { ContactFields } from './contact-fields.js';

function htmlOf({ Body = '', BodyType }: ContactFields): string {
  if (BodyType === 'HTML') return Body;
  return Body.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replace(/\r?\n/g, '<br>');
}

/** Appends the notes of `more`. If only one side is HTML, the plain text is converted to HTML. */
export function withMoreNotes(card: ContactFields, more: ContactFields): ContactFields {
  if (!more.Body) return card;
  if (card.Body === undefined) return { ...card, Body: more.Body, BodyType: more.BodyType };
  if (card.BodyType === more.BodyType) return { ...card, Body: card.Body + more.Body };
  return { ...card, Body: htmlOf(card) + htmlOf(more), BodyType: 'HTML' };
}
