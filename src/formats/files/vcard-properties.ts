import { splitEscaped } from './escapes.js';
import { FIELD_PARAMETER } from './vcard-fields.js';
import type { Property } from './vcard-syntax.js';

const NAMED_FIELD = new RegExp(`;${FIELD_PARAMETER}=(\\w+)`);

/** The standard or Outlook property that Apple's and Google's label stands for. */
const PROPERTY_BY_LABEL = new Map([
  ['X-ABDATE ANNIVERSARY', 'ANNIVERSARY'],
  ['X-ABRELATEDNAMES SPOUSE', 'X-MS-SPOUSE'],
  ['X-ABRELATEDNAMES MANAGER', 'X-MS-MANAGER'],
  ['X-ABRELATEDNAMES ASSISTANT', 'X-MS-ASSISTANT'],
  ['X-ABRELATEDNAMES CHILD', 'X-MS-CHILD'],
]);

export const textOf = ({ value }: Property): string => splitEscaped(value, '').join('');

/** Version 2.1 writes types bare, and the later ones after TYPE=. */
export const typesOf = ({ parameters }: Property): string[] => parameters.split(/[;=,"\s]+/);

export function fieldNamedBy<Field extends string>(
  { parameters }: Property,
  fields: readonly Field[],
): Field | undefined {
  const named = NAMED_FIELD.exec(parameters)?.[1];
  return named === undefined ? undefined : fields.find((field) => field.toUpperCase() === named);
}

/** The properties of one vCard. It tracks which were read, so that the rest can be reported as skipped. */
export class VCardProperties {
  private readonly byName = new Map<string, Property[]>();
  private readonly readNames = new Set<string>();

  constructor(properties: readonly Property[]) {
    const labels = new Map(
      properties.flatMap((each) => (each.name === 'X-ABLABEL' && each.group ? [[each.group, each]] : [])),
    );
    const usedLabels = new Set<Property>();
    const renamed = properties.map((property) => {
      const label = labels.get(property.group ?? '');
      const name =
        label && PROPERTY_BY_LABEL.get(`${property.name} ${label.value.replace(/[^a-z]/gi, '').toUpperCase()}`);
      if (label && name) usedLabels.add(label);
      return name ? { ...property, name } : property;
    });
    for (const property of renamed) {
      if (usedLabels.has(property) || property.value.trim() === '') continue;
      const same = this.byName.get(property.name) ?? [];
      same.push(property);
      this.byName.set(property.name, same);
    }
  }

  /** The non-empty properties with these names, the preferred ones first. */
  all(...names: readonly string[]): Property[] {
    return names.flatMap((name) => {
      const found = this.byName.get(name);
      if (!found) return [];
      this.readNames.add(name);
      return found
        .filter(({ isCut }) => !isCut)
        .toSorted((left, right) => Number(/PREF/.test(right.parameters)) - Number(/PREF/.test(left.parameters)));
    });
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

  /** The properties that were asked for, but are too long to read. */
  cutProperties(): Property[] {
    return [...this.readNames].flatMap((name) => this.byName.get(name)?.filter(({ isCut }) => isCut) ?? []);
  }

  /** One property for each name that was never read. */
  unreadProperties(): Property[] {
    return [...this.byName].flatMap(([name, same]) => (this.readNames.has(name) ? [] : same.slice(0, 1)));
  }
}
