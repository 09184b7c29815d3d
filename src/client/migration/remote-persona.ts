import { PHONE_FIELDS } from '../../domain/book/contact-fields.js';
import { attributeOf, childNamed, childrenNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { ATTRIBUTED_PATHS, ATTRIBUTION_PATHS, PERSONA_PATHS } from './persona-paths.js';
import { type SourceValue, stepOf, valuesIn, withoutChildren } from './source-values.js';

/** One of the stored contacts that Exchange has linked into a persona. */
export interface Attribution {
  /** Empty if the source gives none. */
  readonly id: string;
  readonly isQuickContact: boolean;
  readonly isWritable: boolean;
  readonly values: readonly SourceValue[];
}

export interface RemotePersona {
  readonly id: string;
  readonly attributions: readonly Attribution[];
  /** Values of which the source does not say whose they are. */
  readonly unattributed: readonly SourceValue[];
}

const PHONES = new Set<string | undefined>(PHONE_FIELDS);

const childText = (parent: XmlElement, name: string): string | undefined => childNamed(parent, NS.t, name)?.text.trim();
const isAttributedValue = ({ namespace, name }: XmlElement): boolean =>
  namespace === NS.t && name.endsWith('AttributedValue');

/** Splits a Persona element into its source contacts, each with the values that are attributed to it. */
export function remotePersona(persona: XmlElement): RemotePersona {
  const header = childNamed(persona, NS.t, 'Attributions');
  const sources = childrenNamed(header, NS.t, 'Attribution');
  const contacts = sources.map((source) => ({
    key: childText(source, 'Id'),
    id: attributeOf(childNamed(source, NS.t, 'SourceId'), 'Id') ?? '',
    isQuickContact: !/^(false|0)$/.test(childText(source, 'IsQuickContact') ?? ''),
    isWritable: /^(true|1)$/.test(childText(source, 'IsWritable') ?? ''),
    values: valuesIn(source, ATTRIBUTION_PATHS, 'Attribution'),
  }));
  if (contacts.length === 0)
    contacts.push({ key: undefined, id: '', isQuickContact: true, isWritable: false, values: [] });

  const unattributed: SourceValue[] = [];
  const withoutSource: SourceValue[] = [];
  const arrays = persona.children.filter(({ children }) => children.some(isAttributedValue));
  for (const array of arrays) {
    for (const entry of array.children.filter(isAttributedValue)) {
      const named = childNamed(entry, NS.t, 'Attributions');
      const references = childrenNamed(named, NS.t, 'Attribution');
      const keys = references.map(({ text }) => text.trim());
      const values = [
        ...valuesIn(withoutChildren(entry, [named]), ATTRIBUTED_PATHS, stepOf(array)),
        ...(named ? unknownValuesIn(named, references) : []),
      ];
      if (keys.length === 0) withoutSource.push(...values);
      for (const key of new Set(keys)) {
        const [owner, ...others] = contacts.filter((contact) => contact.key === key);
        (owner && others.length === 0 ? owner.values : unattributed).push(...values);
      }
    }
    withoutSource.push(...unknownValuesIn(array, array.children.filter(isAttributedValue)));
  }
  if (header) withoutSource.push(...unknownValuesIn(header, sources));

  const attributed = contacts.flatMap(({ values }) => values);
  const emptyArrays = persona.children.filter(isEmptyArray);
  const summary = valuesIn(withoutChildren(persona, [header, ...arrays, ...emptyArrays]), PERSONA_PATHS);
  withoutSource.push(...summary.filter((value) => !attributed.some((own) => duplicatesContactValue(value, own))));
  const [only] = contacts.length === 1 ? contacts : [];
  (only?.values ?? unattributed).push(...withoutSource);
  return { id: attributeOf(childNamed(persona, NS.t, 'PersonaId'), 'Id') ?? '', attributions: contacts, unattributed };
}

function isEmptyArray(element: XmlElement): boolean {
  return element.children.length === 0 && valuesIn(element, ATTRIBUTED_PATHS, stepOf(element)).length === 0;
}

/** The values in a list element other than its expected entries. */
export function unknownValuesIn(list: XmlElement, entries: readonly (XmlElement | undefined)[]): SourceValue[] {
  const rules = { fields: new Map(), ignored: new Set<string>(), unset: new Map([[list.name, '']]) };
  return valuesIn(withoutChildren(list, entries), rules, list.name);
}

/** Whether a persona's summary value only repeats a contact's. Exchange may fill the name from any other value. */
function duplicatesContactValue(summary: SourceValue, own: SourceValue): boolean {
  const kindOf = ({ field }: SourceValue): string | undefined =>
    PHONES.has(field) ? 'phone' : field?.replace(/\d/, '');
  if (summary.field === undefined || summary.text !== own.text) return false;
  return summary.field === 'DisplayName' || kindOf(summary) === kindOf(own);
}
