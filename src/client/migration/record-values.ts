import { RECORD_FIELDS } from '../../domain/book/fields-of-2016.js';
import { childrenNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import type { SourceValue } from './source-values.js';

export const recordElementsIn = (item: XmlElement): XmlElement[] =>
  RECORD_FIELDS.flatMap((field) => childrenNamed(item, NS.t, field));

function recordText({ children }: XmlElement): string {
  const parts = children.map(({ name, text }) => [name, name === 'IsMessengerEnabled' ? /true|1/.test(text) : text]);
  return JSON.stringify(Object.fromEntries(parts));
}

/** One value for each of an item's fields that is a list of records, such as Urls. */
export function recordValuesIn(item: XmlElement): SourceValue[] {
  return RECORD_FIELDS.flatMap((field) =>
    childrenNamed(item, NS.t, field).map(({ children }) => ({
      path: field,
      field,
      text: '',
      array: children.map(recordText),
    })),
  );
}
