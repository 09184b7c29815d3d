import type { CardField } from '../../../../domain/book/card.js';
import type { FolderResponseShapeType } from '../../../../formats/contract/types.generated.js';
import { indexedField } from '../requests/paths.js';
import { type AskedProperties, askedProperties } from './extended-properties.js';

/** The fields that a caller wants of an item, a folder or a persona. A request for a field that we lack is ignored. */
export class Shape {
  readonly properties: AskedProperties;
  readonly isWhole: boolean;
  private readonly names: ReadonlySet<string>;
  private readonly entries: ReadonlySet<CardField | undefined>;

  constructor({ BaseShape, AdditionalProperties: more }: FolderResponseShapeType = { BaseShape: 'Default' }) {
    this.isWhole = BaseShape !== 'IdOnly';
    this.names = new Set(more?.FieldURI?.map(({ FieldURI }) => FieldURI.replace(/^\w+:/, '')));
    this.entries = new Set(more?.IndexedFieldURI?.map(indexedField));
    this.properties = askedProperties(more?.ExtendedFieldURI);
  }

  get isIdOnly(): boolean {
    return !this.isWhole && this.names.size + this.entries.size + this.properties.size === 0;
  }

  has(name: string): boolean {
    return this.isWhole || this.names.has(name);
  }

  hasEntry(dictionary: string, field: CardField): boolean {
    return this.has(dictionary) || this.entries.has(field);
  }

  pick<Fields extends object>(fields: Fields): Partial<Fields> {
    return this.isWhole
      ? fields
      : (Object.fromEntries(Object.entries(fields).filter(([name]) => this.names.has(name))) as Partial<Fields>);
  }
}
