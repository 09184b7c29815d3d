import { CERTIFICATE_FIELDS } from '../../domain/book/contact-fields.js';
import { FIELDS_OF_2016 } from '../../domain/book/fields-of-2016.js';
import type { ComplexType, SchemaModel, SchemaType } from './schema-model.js';
import type { ExchangeVersionType } from './types.generated.js';

// Microsoft's Managed API throws on a field that is newer than the version that it named.

/**
 * The version that brought each field, for the types whose names match. Personas came with Exchange2013, which their
 * operations demand, and we serve no newer field of theirs.
 */
const ADDED_FIELDS: readonly (readonly [type: RegExp, since: ExchangeVersionType, fields: readonly string[]])[] = [
  [/^ContactItemType$/, 'Exchange2010', ['HasPicture']],
  [/^ContactItemType$/, 'Exchange2010_SP1', ['PhoneticFirstName', 'PhoneticFullName', 'PhoneticLastName']],
  [/^ContactItemType$/, 'Exchange2010_SP1', CERTIFICATE_FIELDS],
  [/^ContactItemType$/, 'Exchange2016', FIELDS_OF_2016],
  [/^DistributionListType$/, 'Exchange2010', ['Members']],
  [/^(Contacts|Calendar|Search|Tasks)?FolderType$/, 'Exchange2013', ['DistinguishedFolderId']],
];

/** For each field that needs work: `null` to leave it out, or else the plan for what it holds. */
type Plan = Map<string, Plan | null>;

function applyPlan(plan: Plan, value: object): void {
  if (Array.isArray(value)) {
    for (const one of value as object[]) applyPlan(plan, one);
    return;
  }
  const fields = value as Record<string, object | undefined>;
  for (const name of Object.keys(fields)) {
    const [inner, child] = [plan.get(name), fields[name]];
    if (inner === null) fields[name] = undefined;
    else if (inner && child) applyPlan(inner, child);
  }
}

/** Leaves out of replies the fields that are newer than a version of Exchange. */
export class NewerFields {
  private readonly oldestFirst: readonly string[];
  /** By version, of which the schema allows a few. */
  private readonly plans = new Map<string, Map<ComplexType, Plan>>();

  constructor(model: SchemaModel) {
    const type = model.types.get('t:ExchangeVersionType');
    this.oldestFirst = type?.kind === 'simple' ? type.values : [];
  }

  /** Changes `response` in place, since the order of its choices is remembered by the identity of its objects. */
  removeFrom(response: object, type: SchemaType, version: string): void {
    const plan = this.planFor(type, version);
    if (plan) applyPlan(plan, response);
  }

  private planFor(type: SchemaType, version: string): Plan | undefined {
    if (type.kind === 'simple') return undefined;
    const plans = this.plans.get(version) ?? new Map<ComplexType, Plan>();
    let plan = plans.get(type);
    if (!plan) {
      // Registered before it is filled, so that a type may contain itself.
      plan = new Map<string, Plan | null>();
      this.plans.set(version, plans.set(type, plan));
      for (const [typeName, since, fields] of ADDED_FIELDS) {
        const isNewer = this.oldestFirst.indexOf(since) > this.oldestFirst.indexOf(version);
        if (isNewer && typeName.test(type.name)) for (const name of fields) plan.set(name, null);
      }
      for (const field of type.fields) {
        const inner = plan.has(field.name) ? undefined : this.planFor(field.type, version);
        if (inner) plan.set(field.name, inner);
      }
    }
    return plan.size > 0 ? plan : undefined;
  }
}
