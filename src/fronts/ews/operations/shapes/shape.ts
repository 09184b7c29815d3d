import type { ContactFieldName } from '../../../../domain/book/contact-fields.js';
import type { BodyTypeResponseType, ItemResponseShapeType } from '../../../../formats/contract/types.generated.js';
import type { ContractVersion } from '../../../../formats/contract/versions.js';
import { checkPropertyName, indexedField } from '../requests/property-paths.js';
import { type RequestedProperties, requestedProperties } from './extended-properties.js';

/** The fields that a caller wants of an item, a folder or a persona. A request for a field that we lack is ignored. */
export class Shape {
  readonly properties: RequestedProperties;
  readonly hasAllFields: boolean;
  readonly bodyType: BodyTypeResponseType;
  private readonly names: ReadonlySet<string>;
  private readonly entries: ReadonlySet<ContactFieldName | undefined>;

  constructor(
    { BaseShape, BodyType, AdditionalProperties: more }: ItemResponseShapeType = { BaseShape: 'Default' },
    contractVersion?: ContractVersion,
  ) {
    this.hasAllFields = BaseShape !== 'IdOnly';
    this.bodyType = (contractVersion === 1 ? undefined : BodyType) ?? 'Best';
    if (contractVersion === 2)
      for (const ExtendedFieldURI of more?.ExtendedFieldURI ?? []) checkPropertyName({ ExtendedFieldURI });
    this.names = new Set(more?.FieldURI?.map(({ FieldURI }) => FieldURI.replace(/^\w+:/, '')));
    this.entries = new Set(more?.IndexedFieldURI?.map(indexedField));
    this.properties = requestedProperties(more?.ExtendedFieldURI, contractVersion);
  }

  get isIdOnly(): boolean {
    return !this.hasAllFields && this.names.size + this.entries.size + this.properties.size === 0;
  }

  has(name: string): boolean {
    return this.hasAllFields || this.names.has(name);
  }

  /** For a field that not even AllProperties has. */
  isNamed(name: string): boolean {
    return this.names.has(name);
  }

  hasEntry(dictionary: string, field: ContactFieldName): boolean {
    return this.has(dictionary) || this.entries.has(field);
  }

  pick<Fields extends object>(fields: Fields): Partial<Fields> {
    return this.hasAllFields
      ? fields
      : (Object.fromEntries(Object.entries(fields).filter(([name]) => this.names.has(name))) as Partial<Fields>);
  }
}
