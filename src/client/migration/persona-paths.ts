import {
  EMAIL_FIELDS,
  EMAIL_PARTS,
  type EmailField,
  PLACES,
  type TextField,
} from '../../domain/book/contact-fields.js';
import { PHONE_SIP_ADDRESS_FIELD, TEL_URI_FIELD } from '../../domain/book/items.js';
import { PERSONA_ATTRIBUTED, PERSONA_PHONES, PERSONA_PLAIN } from '../../formats/contract/persona-names.js';
import { idPaths, type PathRules, type StoreField } from './source-values.js';

// What the paths in a reply to GetImItemList mean.

type FieldPath = readonly [string, StoreField];

const TEXTS: Readonly<Record<string, TextField>> = {
  ...PERSONA_ATTRIBUTED,
  DisplayNamePrefixes: 'NamePrefix',
  DisplayNames: 'DisplayName',
  FileAses: 'FileAs',
  Generations: 'Generation',
  ImAddresses: 'ImAddress1',
  Initials: 'Initials',
};
const POSTAL_PARTS = {
  Street: 'Street',
  City: 'City',
  State: 'State',
  Country: 'CountryOrRegion',
  PostalCode: 'PostalCode',
} as const;
const EMAILS = EMAIL_FIELDS.map((field, index) => [`Emails${index + 1}/Value`, field] as const);
/** Microsoft's schema calls the entries of EmailAddresses `Address`, and its examples `EmailAddress`. */
const SUMMARY_EMAILS = ['EmailAddress', 'EmailAddresses/Address', 'EmailAddresses/EmailAddress'];

const emailPaths = (path: string, field: EmailField): FieldPath[] => [
  [`${path}/EmailAddress`, field],
  [`${path}/Address`, field],
  ...EMAIL_PARTS.map((part): FieldPath => [`${path}/${part}`, `${field}${part}`]),
];

const propertyPaths = (path: string): FieldPath[] => [
  [`${path}[TelUri]/Value`, TEL_URI_FIELD],
  [`${path}[ImContactSipUriAddress]/Value`, PHONE_SIP_ADDRESS_FIELD],
  [`${path}[0x3001]/Value`, 'DisplayName'],
];

/** For the values that name their contacts. A path leaves out the element that joins a value to its attributions. */
export const ATTRIBUTED_PATHS: PathRules = {
  fields: new Map([
    ...Object.entries(TEXTS).map(([name, field]): FieldPath => [`${name}/Value`, field]),
    ...Object.entries(PERSONA_PHONES).map(([name, field]): FieldPath => [`${name}/Value/Number`, field]),
    ...EMAILS.flatMap(([path, field]) => emailPaths(path, field)),
    ...PLACES.flatMap((place) =>
      Object.entries(POSTAL_PARTS).map(([name, part]): FieldPath => [
        `${place}Addresses/Value/${name}`,
        `${place}${part}`,
      ]),
    ),
    ...propertyPaths('ExtendedProperties/Value'),
    ['Bodies/Value/Value', 'Body'],
    ['Bodies/Value/BodyType', 'BodyType'],
    ['Children/Values/Value', 'Children'],
  ]),
  ignored: new Set([
    'FileAsIds/Value',
    'ItemLinkIds/Values/Value',
    'SourceMailboxGuids/Value',
    ...idPaths(...EMAILS.map(([path]) => `${path}/ItemId`)),
    // A type repeats the name of the element that it is in.
    ...Object.keys(PERSONA_PHONES).map((name) => `${name}/Value/Type`),
    ...PLACES.flatMap((place) => [`${place}Addresses/Value/Type`, `${place}Addresses/Value/FormattedAddress`]),
  ]),
  unset: new Map([
    ['Bodies/Value/BodyType', 'Text'],
    ...EMAILS.map(([path]) => [`${path}/RoutingType`, 'SMTP'] as const),
    ...PLACES.map((place) => [`${place}Addresses/Value/LocationSource`, 'None'] as const),
  ]),
};

/** For the rest of a persona, which mostly repeats values of its contacts. */
export const PERSONA_PATHS: PathRules = {
  fields: new Map([
    ...Object.entries(PERSONA_PLAIN),
    ['DisplayName', 'DisplayName'],
    ['FileAs', 'FileAs'],
    ['ImAddress', 'ImAddress1'],
    ['PhoneNumber/Number', 'OtherTelephone'],
    ...SUMMARY_EMAILS.flatMap((path) => emailPaths(path, 'EmailAddress1')),
  ]),
  ignored: new Set([
    ...idPaths('PersonaId', 'FolderIds/FolderId', ...SUMMARY_EMAILS.map((path) => `${path}/ItemId`)),
    'ExternalDirectoryObjectId',
    'MapiEntryId',
    'CreationTime',
    'LastContactedDate',
    'RelevanceScore',
    'FileAsId',
    'PhoneNumber/Type',
    ...['DisplayNameFirstLast', 'DisplayNameLastFirst'].flatMap((name) => [name, `${name}SortKey`, `${name}Header`]),
    ...['CompanyName', 'HomeCity', 'WorkCity'].map((name) => `${name}SortKey`),
  ]),
  unset: new Map([
    ['PersonaType', 'Person'],
    ...SUMMARY_EMAILS.map((path) => [`${path}/RoutingType`, 'SMTP'] as const),
  ]),
};

/** An attribution says only which contact is meant, and in what folder it is. */
export const ATTRIBUTION_PATHS: PathRules = {
  fields: new Map(),
  ignored: new Set(
    [...idPaths('SourceId', 'FolderId'), 'Id', 'DisplayName', 'IsWritable', 'IsQuickContact', 'IsHidden'].map(
      (path) => `Attribution/${path}`,
    ),
  ),
  unset: new Map(),
};

export const GROUP_PATHS: PathRules = {
  fields: new Map([
    ['DisplayName', 'DisplayName'],
    ['GroupType', 'ItemClass'],
    ['SmtpAddress', 'smtpAddress'],
    ['ExtendedProperties/ExtendedProperty[0x3001]/Value', 'DisplayName'],
  ]),
  // Each member is looked for as a contact.
  ignored: new Set(idPaths('ExchangeStoreId', 'MemberCorrelationKey/ItemId')),
  unset: new Map(),
};
