import type { PathToExtendedFieldType } from '../../formats/contract/types.generated.js';
import { PHONE_PROPERTIES } from './remote-list.js';

type PropertyType = PathToExtendedFieldType['PropertyType'];

const tag = (id: number, PropertyType: PropertyType = 'String'): PathToExtendedFieldType => ({
  PropertyTag: `0x${id.toString(16)}`,
  PropertyType,
});
const inSet =
  (DistinguishedPropertySetId: 'Address' | 'Common') =>
  (PropertyId: number, PropertyType: PropertyType = 'String'): PathToExtendedFieldType => ({
    DistinguishedPropertySetId,
    PropertyId,
    PropertyType,
  });
const [address, common] = [inSet('Address'), inSet('Common')];

/**
 * EWS returns an extended property only when asked for it by name. These are the MAPI properties in which Lync and
 * Outlook keep what a user enters, without those that GetItem shows as fields that this store has.
 */
export const KNOWN_PROPERTIES: PathToExtendedFieldType[] = [
  ...PHONE_PROPERTIES,
  tag(0x3a07), // Government id number
  tag(0x3a0c), // Language
  tag(0x3a0d), // Location
  tag(0x3a10), // Organizational id number
  tag(0x3a22, 'Binary'), // Certificate
  tag(0x3a43), // Hobbies
  tag(0x3a47), // Referred by
  tag(0x3a49), // Computer network name
  tag(0x3a4a), // Customer id
  tag(0x3a4c), // FTP site
  tag(0x3a4d, 'Short'), // Gender
  tag(0x3a50), // Personal home page
  tag(0x3a5e), // Home post office box
  tag(0x3a64), // Other post office box
  tag(0x3a70, 'BinaryArray'), // S/MIME certificates
  address(0x802b), // Web page
  address(0x802c), // Phonetic first name
  address(0x802d), // Phonetic last name
  address(0x802e), // Phonetic company name
  address(0x8040, 'Binary'), // Business card layout
  address(0x8041, 'Binary'), // Business card picture
  address(0x804a), // Business post office box
  ...[0x804f, 0x8050, 0x8051, 0x8052].map((id) => address(id)), // User fields 1 to 4
  address(0x80d8), // Free/busy address
  common(0x8530), // Follow-up flag text
  common(0x8535), // Billing information
  common(0x853a, 'StringArray'), // Names of linked contacts
];
