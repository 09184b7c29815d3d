import type { Contact, Group } from '../../contacts/model.js';
import type {
  ExtendedPropertyType,
  NonEmptyArrayOfExtendedFieldURIs,
  PathToExtendedFieldType,
} from '../../contract/types.generated.js';

interface Property {
  isNamedBy(path: PathToExtendedFieldType): boolean;
  ofContact(contact: Contact): string | undefined;
  ofGroup?(group: Group): string;
}

export interface AskedProperty {
  readonly path: PathToExtendedFieldType;
  readonly property: Property;
}

const DISPLAY_NAME_TAG = 0x3001;
const ADDRESS_SET = '00062004-0000-0000-c000-000000000046';

const inAddressSet =
  (name: string): Property['isNamedBy'] =>
  ({ PropertyName, DistinguishedPropertySetId, PropertySetId }) =>
    PropertyName === name && (DistinguishedPropertySetId === 'Address' || PropertySetId?.toLowerCase() === ADDRESS_SET);

const PROPERTIES: readonly Property[] = [
  {
    isNamedBy: ({ PropertyTag }) => Number(PropertyTag) === DISPLAY_NAME_TAG,
    ofContact: ({ name, phone, address }) => name ?? (phone ? undefined : address),
    ofGroup: ({ name }) => name,
  },
  // Exchange's persona has no field for these two parts of a phone contact.
  { isNamedBy: inAddressSet('TelUri'), ofContact: ({ phone, address }) => (phone ? address : undefined) },
  { isNamedBy: inAddressSet('ImContactSipUriAddress'), ofContact: ({ phone }) => phone?.sipAddress },
];

/** Those that we have, in the order asked. Each counts once, or a long request would multiply the reply. */
export function askedProperties(asked: NonEmptyArrayOfExtendedFieldURIs | undefined): AskedProperty[] {
  const found: AskedProperty[] = [];
  for (const path of asked?.ExtendedProperty ?? []) {
    const property = PROPERTIES.find((known) => path.PropertyType === 'String' && known.isNamedBy(path));
    if (property && !found.some((earlier) => earlier.property === property)) found.push({ path, property });
  }
  return found;
}

export function propertyValues(
  asked: readonly AskedProperty[],
  valueOf: (property: Property) => string | undefined,
): ExtendedPropertyType[] {
  if (asked.length === 0) return [];
  return asked.flatMap(({ path, property }) => {
    const Value = valueOf(property);
    return Value === undefined ? [] : [{ ExtendedFieldURI: path, Value }];
  });
}
