import { isXmlText, MAX_LENGTH } from '../text.js';
import type { ContactFields } from './contact-fields.js';
import type { RECORD_FIELDS } from './fields-of-2016.js';

// Each value of these fields is the JSON of a record, with Exchange's names for its parts.

export type RecordField = (typeof RECORD_FIELDS)[number];

const URL_TYPES = [
  'Personal',
  'Business',
  'Attachment',
  'EbcDisplayDefinition',
  'EbcFinalImage',
  'EbcLogo',
  'Feed',
  'Image',
  'InternalMarker',
  'Other',
] as const;
const EMAIL_TYPES = ['Personal', 'Business', 'Other', 'Passport'] as const;

interface Records {
  readonly AbchEmailAddresses: {
    Type: (typeof EMAIL_TYPES)[number];
    Address: string;
    IsMessengerEnabled?: boolean;
    Capabilities?: string;
  };
  readonly Urls: { Type: (typeof URL_TYPES)[number]; Name?: string; Address?: string };
}

type Check = (value: unknown) => boolean;

const oneOf =
  (names: readonly unknown[]): Check =>
  (value) =>
    names.includes(value);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const text =
  (maxLength: number): Check =>
  (value) =>
    typeof value === 'string' && value.length <= maxLength && isXmlText(value);
const long: Check = (value) =>
  typeof value === 'string' &&
  /^\s*[+-]?\d{1,30}\s*$/.test(value) &&
  BigInt.asIntN(64, BigInt(value)) === BigInt(value);

const PARTS: { readonly [Field in RecordField]: Record<keyof Records[Field], Check> } = {
  AbchEmailAddresses: {
    Type: oneOf(EMAIL_TYPES),
    Address: text(MAX_LENGTH.name),
    IsMessengerEnabled: optional(oneOf([true, false])),
    Capabilities: optional(long),
  },
  Urls: {
    Type: oneOf(URL_TYPES),
    Name: optional(text(MAX_LENGTH.name)),
    Address: optional(text(MAX_LENGTH.extension)),
  },
};

/** The JSON with its parts in a fixed order. Undefined if it is no record of this field. */
export function normalRecord(field: RecordField, json: string): string | undefined {
  let record: Record<string, unknown>;
  try {
    record = { ...(JSON.parse(json) as object) };
  } catch {
    return undefined;
  }
  const names = Object.keys(PARTS[field]);
  const isValid =
    Object.keys(record).every((name) => names.includes(name)) &&
    Object.entries(PARTS[field]).every(([name, check]) => check(record[name]));
  return isValid ? JSON.stringify(record, names) : undefined;
}

export function recordsOf<Field extends RecordField>(contactFields: ContactFields, field: Field): Records[Field][] {
  const values: readonly string[] = contactFields[field] ?? [];
  return values.map((json) => JSON.parse(json) as Records[Field]);
}

export function addressesIn(contactFields: ContactFields, field: RecordField): string[] {
  return recordsOf(contactFields, field).flatMap(({ Address }) => (Address ? [Address] : []));
}
