import { splitEscaped } from '../files/escapes.js';
import type { ContentLine } from './content-line.js';
import { FIELD_PARAMETER } from './fields.js';
import type { Property } from './syntax.js';

const NAMED_FIELD = new RegExp(`;${FIELD_PARAMETER}=(\\w+)`);

/** The standard or Outlook property that Apple's and Google's label stands for. */
const PROPERTY_BY_LABEL = new Map([
  ['X-ABDATE ANNIVERSARY', 'ANNIVERSARY'],
  ['X-ABRELATEDNAMES SPOUSE', 'X-MS-SPOUSE'],
  ['X-ABRELATEDNAMES MANAGER', 'X-MS-MANAGER'],
  ['X-ABRELATEDNAMES ASSISTANT', 'X-MS-ASSISTANT'],
  ['X-ABRELATEDNAMES CHILD', 'X-MS-CHILD'],
]);

export const textOf = ({ value }: ContentLine): string => splitEscaped(value, '').join('');

/** Version 2.1 writes types bare, and the later ones after TYPE=. */
export const typesOf = ({ parameters }: Pick<Property, 'parameters'>): string[] => parameters.split(/[;=,"\s]+/);

export function fieldNamedBy<Field extends string>(
  { parameters }: Property,
  fields: readonly Field[],
): Field | undefined {
  const named = NAMED_FIELD.exec(parameters)?.[1];
  return named === undefined ? undefined : fields.find((field) => field.toUpperCase() === named);
}

const byPreference = (left: Property, right: Property): number =>
  Number(/PREF/.test(right.parameters)) - Number(/PREF/.test(left.parameters));

/** The properties of one vCard. Those that were cut or are empty are left out. */
export class VCardProperties {
  private readonly byName = new Map<string, Property[]>();

  constructor(properties: readonly Property[]) {
    const labels = new Map(
      properties.flatMap((each) => (each.name === 'X-ABLABEL' && each.group ? [[each.group, each]] : [])),
    );
    const renamed = properties.map((property) => {
      const label = labels.get(property.group ?? '');
      const name =
        label && PROPERTY_BY_LABEL.get(`${property.name} ${label.value.replace(/[^a-z]/gi, '').toUpperCase()}`);
      return name ? { ...property, name } : property;
    });
    for (const property of renamed) {
      if (property.isCut || property.value.trim() === '') continue;
      const same = this.byName.get(property.name) ?? [];
      same.push(property);
      this.byName.set(property.name, same);
    }
  }

  /** The non-empty properties with these names, the preferred ones first. */
  all(...names: readonly string[]): Property[] {
    const all: Property[] = [];
    for (const name of names) {
      const found = this.byName.get(name);
      if (found) all.push(...(found.length === 1 ? found : found.toSorted(byPreference)));
    }
    return all;
  }

  texts(name: string): string[] {
    return this.all(name)
      .map(textOf)
      .filter((text) => text.trim());
  }

  /** The values of a property that lists them with commas. */
  values(name: string): string[] {
    return this.all(name)
      .flatMap(({ value }) => splitEscaped(value, ','))
      .map((text) => text.trim())
      .filter(Boolean);
  }
}
