import { fold } from '../search/fold.js';
import { MAX_LENGTH } from '../text.js';
import type { ContactFieldName } from './contact-fields.js';
import { TYPES_OF_2016 } from './fields-of-2016.js';
import { normalRecord } from './record-fields.js';
import { asAnyUri } from './web-address.js';

export type SortKey = string | number | bigint;

/** The type of a contact field's values, which are all stored as text. */
export interface ValueType {
  /** Names the type in an error message, as in "must be a number". */
  readonly noun: string;
  /** The canonical spelling, or undefined if the text is not a valid value. */
  normalize(text: string): string | undefined;
  /** What a value is compared and ordered by. */
  sortKey(value: string): SortKey;
  /** The sort key of a contact that lacks the field. */
  readonly missingSortKey: SortKey;
  /** The default is the length of a name. */
  readonly maxLength?: number;
  /** The value as JSON has it, unless that is text. */
  readonly toJson?: (value: string) => boolean | number;
}

const TIME_PATTERN = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;
const INTEGER_PATTERN = /^[+-]?\d{1,30}$/;
const NUMBER_PATTERN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

let lastTime = { second: NaN, text: '' };

/** Formats a time in UTC. The last result is cached, since all contacts of an imported list have the same time. */
export function timeText(milliseconds: number): string {
  const second = Math.floor(milliseconds / 1000);
  if (second !== lastTime.second) lastTime = { second, text: `${new Date(milliseconds).toISOString().slice(0, 19)}Z` };
  return lastTime.text;
}

/** A time with no zone is in UTC. */
function normalTime(text: string): string | undefined {
  const [, day, zone] = TIME_PATTERN.exec(text) ?? [];
  // Date takes 30 February for a day in March.
  if (!day || new Date(day).getUTCDate() !== Number(day.slice(-2))) return undefined;
  const time = new Date(text + (text.includes('T') && !zone ? 'Z' : ''));
  return time.getUTCFullYear() >= 1 && time.getUTCFullYear() <= 9999 ? timeText(time.getTime()) : undefined;
}

function valueType(
  noun: string,
  normal: ValueType['normalize'],
  asNumber?: (value: string) => number | bigint,
): ValueType {
  return {
    noun,
    normalize: (text) => normal(text.trim()),
    sortKey: asNumber ?? String,
    missingSortKey: asNumber ? -Infinity : '',
  };
}

function wholeNumber(bits: number): ValueType {
  const fits = (text: string): boolean =>
    INTEGER_PATTERN.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text);
  return valueType(
    `a whole number of ${bits} bits`,
    (text) => (fits(text) ? String(BigInt(text)) : undefined),
    (value) => (INTEGER_PATTERN.test(value) ? BigInt(value) : Number(value)),
  );
}

/** An enumeration whose values sort in the order given. */
function orderedEnum(...names: string[]): ValueType {
  return valueType(
    `one of ${names.join(', ')}`,
    (text) => names.find((name) => fold(name) === fold(text)),
    (value) => names.indexOf(value),
  );
}

const TEXT: ValueType = { noun: 'text', normalize: (text) => text, sortKey: fold, missingSortKey: '' };
export const TIME = valueType('a time such as 1990-05-01T11:59:00Z', normalTime);
export const MAX_NOTES_LENGTH = 32_000;
const LONG_TEXT: ValueType = { ...TEXT, maxLength: MAX_NOTES_LENGTH };
const INT: ValueType = { ...wholeNumber(32), toJson: Number };
const BOOLEAN: ValueType = {
  ...valueType('true or false', (text) =>
    /^(true|1)$/i.test(text) ? 'true' : /^(false|0)$/i.test(text) ? 'false' : undefined,
  ),
  toJson: (value) => value === 'true',
};
const NUMBER = valueType(
  'a number',
  (text) => (NUMBER_PATTERN.test(text) && Number.isFinite(Number(text)) ? text : undefined),
  Number,
);
const BINARY = valueType('base64', (text) => {
  const packed = text.replace(/\s/g, '');
  return packed.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(packed) ? packed : undefined;
});
const CERTIFICATE: ValueType = { ...BINARY, maxLength: MAX_NOTES_LENGTH };
const GUID = valueType('a GUID', (text) =>
  /^\{?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\}?$/i.exec(text)?.[1]?.toLowerCase(),
);

const TYPES = { boolean: BOOLEAN, guid: GUID, int: INT, long: wholeNumber(64), longText: LONG_TEXT, text: TEXT };

/** The position of each is its number in MAPI. */
export const IMPORTANCES = ['Low', 'Normal', 'High'];
export const SENSITIVITIES = ['Normal', 'Personal', 'Private', 'Confidential'];

const FIELD_TYPES: Readonly<Partial<Record<ContactFieldName, ValueType>>> = {
  ...Object.fromEntries(Object.entries(TYPES_OF_2016).map(([field, type]) => [field, TYPES[type]])),
  AbchEmailAddresses: {
    ...LONG_TEXT,
    noun: `addresses of up to ${MAX_LENGTH.name} characters, with Capabilities of up to 64 bits`,
    normalize: (json) => normalRecord('AbchEmailAddresses', json),
  },
  Birthday: TIME,
  Body: LONG_TEXT,
  BusinessHomePage: { ...TEXT, normalize: asAnyUri, maxLength: MAX_LENGTH.externalUri },
  DateTimeCreated: TIME,
  HasPicture: BOOLEAN,
  Importance: orderedEnum(...IMPORTANCES),
  ImportanceNumber: wholeNumber(32),
  ItemNumber: wholeNumber(32),
  LastModifiedTime: TIME,
  MSExchangeCertificate: CERTIFICATE,
  ReminderDueBy: TIME,
  ReminderIsSet: BOOLEAN,
  ReminderMinutesBeforeStart: INT,
  Sensitivity: orderedEnum(...SENSITIVITIES),
  SensitivityNumber: wholeNumber(32),
  Urls: {
    ...LONG_TEXT,
    noun: `addresses of up to ${MAX_LENGTH.extension} characters, with names of up to ${MAX_LENGTH.name}`,
    normalize: (json) => normalRecord('Urls', json),
  },
  UserSMIMECertificate: CERTIFICATE,
  WeddingAnniversary: TIME,
};
const MAPI_TYPES = new Map(
  Object.entries({
    ApplicationTime: NUMBER,
    Binary: BINARY,
    Boolean: BOOLEAN,
    CLSID: GUID,
    Currency: wholeNumber(64),
    Double: NUMBER,
    Float: NUMBER,
    Integer: wholeNumber(32),
    Long: wholeNumber(64),
    Short: wholeNumber(16),
    SystemTime: TIME,
  }),
);

/** Whether the name is a MAPI property type that can hold a value. */
export function isPropertyType(name: string): boolean {
  const single = name.replace(/Array$/, '');
  return name !== 'BooleanArray' && (single === 'String' || MAPI_TYPES.has(single));
}

/** Whether the type's values sort as text. */
export const isText = (type: ValueType): boolean => type.sortKey === TEXT.sortKey;

export function typeOf(field: ContactFieldName): ValueType {
  const propertyType = /^x:(\w+?)(?:Array)?:/.exec(field)?.[1];
  return (propertyType === undefined ? FIELD_TYPES[field] : MAPI_TYPES.get(propertyType)) ?? TEXT;
}
