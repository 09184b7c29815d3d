import type { ListSnapshot } from '../contacts/model.js';
import { flatContacts, FlatList, splitEscaped } from './flat-list.js';
import type { Found } from './input.js';
import { escapeValue, foldLine, parseCards, type Property } from './vcard-syntax.js';

const READ = /^(VERSION|PRODID|REV|UID|FN|N|IMPP|X-MS-IMADDRESS|EMAIL|TEL|CATEGORIES)$/;

const textOf = ({ value }: Property): string => splitEscaped(value, '').join('');

export function readVcards(text: string): Found[] {
  const list = new FlatList();
  const unread = new Map<string, number>();
  for (const { line, properties, strayLines } of parseCards(text)) {
    const preferredFirst = (wanted: string): Property[] =>
      properties
        .filter(({ name }) => name === wanted)
        .sort((left, right) => Number(/PREF/.test(right.parameters)) - Number(/PREF/.test(left.parameters)));
    const texts = (wanted: string): string[] =>
      preferredFirst(wanted)
        .map(textOf)
        .filter((value) => value.trim());
    const [last, first, middle] = splitEscaped(preferredFirst('N')[0]?.value ?? '', ';');
    const im = texts('IMPP').sort((left, right) => Number(/^\s*sip:/i.test(right)) - Number(/^\s*sip:/i.test(left)));
    // Outlook's field has the address as it was spelled, where IMPP must give it a scheme.
    const spelled = texts('X-MS-IMADDRESS').filter((address) => `sip:${address}` === im[0]);
    list.add({
      line,
      name: texts('FN')[0] ?? ([first, middle, last].join(' ').replace(/ +/g, ' ').trim() || undefined),
      addresses: [...spelled, ...im, ...texts('X-MS-IMADDRESS'), ...texts('EMAIL')],
      phoneNumbers: texts('TEL'),
      groups: preferredFirst('CATEGORIES').flatMap(({ value }) => splitEscaped(value, ',')),
    });
    for (const stray of strayLines)
      list.skipped.push({ line: stray, what: 'a line', reason: 'It is no property of a card.' });
    for (const property of properties)
      if (!READ.test(property.name) && !unread.has(property.name)) unread.set(property.name, property.line);
  }
  return [
    ...[...unread].map(([name, line]) => ({
      skipped: { line, what: `every ${name}`, reason: 'A list has no such field.' },
    })),
    { list },
  ];
}

/** Version 3.0, which is the newest that Outlook reads. */
export function writeVcards(snapshot: ListSnapshot): string {
  const cards = flatContacts(snapshot).flatMap(({ contact: { name, address, phone, key }, groups }) => [
    'BEGIN:VCARD',
    'VERSION:3.0',
    `FN:${escapeValue(name ?? address)}`,
    `N:${escapeValue(name ?? '')};;;;`,
    ...(phone
      ? [`TEL:${address.slice('tel:'.length)}`]
      : [
          `IMPP:${key.startsWith('sip:') ? address.replace(/^(sip:)?/, 'sip:') : address}`,
          `X-MS-IMADDRESS:${escapeValue(address)}`,
        ]),
    ...(groups.length > 0 ? [`CATEGORIES:${groups.map(escapeValue).join(',')}`] : []),
    'END:VCARD',
  ]);
  return cards.map(foldLine).join('');
}
