import type { ContactFieldName, ExtendedField } from '../../domain/book/contact-fields.js';
import {
  COMMON_SET,
  PUBLIC_STRINGS_SET,
  resolveFieldAlias,
  resolveOriginalAlias,
  taggedProperty,
} from '../../domain/book/extended-fields.js';
import { ADDRESS_SET } from '../../domain/book/items.js';
import type { DistinguishedPropertySetType, PathToExtendedFieldType } from './types.generated.js';
import type { ContractVersion } from './versions.js';

// Converts between an ExtendedFieldURI and the field of a card that it names.

const MAPI_SET = '-0000-0000-c000-000000000046';
const SETS: Readonly<Record<DistinguishedPropertySetType, string>> = {
  Address: ADDRESS_SET,
  Appointment: `00062002${MAPI_SET}`,
  CalendarAssistant: '11000e07-b51b-40d6-af21-caa85edab1d0',
  Common: COMMON_SET,
  InternetHeaders: `00020386${MAPI_SET}`,
  Meeting: '6ed8da90-450b-101b-98da-00aa003f1305',
  PublicStrings: PUBLIC_STRINGS_SET,
  Sharing: `00062040${MAPI_SET}`,
  Task: `00062003${MAPI_SET}`,
  UnifiedMessaging: '4442858e-a9e3-4f80-b900-317a210cc15b',
};

/** Nothing, unless the path has a tag alone, or one set with one name or number. */
function propertyAt({
  PropertyTag,
  PropertyType,
  PropertySetId,
  DistinguishedPropertySetId: setName,
  PropertyName,
  PropertyId,
}: PathToExtendedFieldType): ExtendedField | undefined {
  const sets = [PropertySetId?.toLowerCase(), setName && SETS[setName]].filter((set) => set !== undefined);
  const names = [PropertyName?.replace(/^#/, '##'), PropertyId === undefined ? undefined : `#${PropertyId}`].filter(
    (name) => name !== undefined,
  );
  if (PropertyTag === undefined)
    return sets.length === 1 && names.length === 1 ? `x:${PropertyType}:${sets.join()}:${names.join()}` : undefined;
  return sets.length + names.length > 0 ? undefined : taggedProperty(Number(PropertyTag), PropertyType);
}

export function extendedField(path: PathToExtendedFieldType, version?: ContractVersion): ContactFieldName | undefined {
  const property = propertyAt(path);
  return property && (version === 1 ? resolveOriginalAlias(property) : resolveFieldAlias(property));
}

const tagText = (tag: string): string => `0x${Number(tag).toString(16)}`;

/** Desktop clients match a reply's tag as text, in the spelling that Exchange writes. */
export function withCanonicalTag(path: PathToExtendedFieldType): PathToExtendedFieldType {
  return path.PropertyTag === undefined ? path : { ...path, PropertyTag: tagText(path.PropertyTag) };
}

/** The inverse of `extendedField`. It names a set by its GUID. */
export function extendedFieldUri(field: ExtendedField): PathToExtendedFieldType {
  const [, type, set, ...nameParts] = field.split(':');
  const name = nameParts.join(':');
  const PropertyType = type as PathToExtendedFieldType['PropertyType'];
  if (set === 'tag') return { PropertyTag: tagText(name.slice(1)), PropertyType };
  return /^#(?!#)/.test(name)
    ? { PropertySetId: set, PropertyId: Number(name.slice(1)), PropertyType }
    : { PropertySetId: set, PropertyName: name.replace(/^##/, '#'), PropertyType };
}
