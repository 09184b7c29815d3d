// A card is all that an address book holds of a person, as one flat record. Its fields have Exchange's names.

export const PLAIN_FIELDS = [
  'AssistantName',
  'Birthday',
  'BusinessHomePage',
  'CompanyName',
  'Culture',
  'Department',
  'DisplayName',
  'FileAs',
  'FileAsMapping',
  'Generation',
  'GivenName',
  'Importance',
  'Initials',
  'ItemClass',
  'JobTitle',
  'Manager',
  'MiddleName',
  'Mileage',
  'Nickname',
  'OfficeLocation',
  'PostalAddressIndex',
  'Profession',
  'ReminderDueBy',
  'ReminderIsSet',
  'ReminderMinutesBeforeStart',
  'Sensitivity',
  'SpouseName',
  'Subject',
  'Surname',
  'WeddingAnniversary',
] as const;
/** Of the times, those that stand for a day. */
export const DATE_FIELDS = ['Birthday', 'WeddingAnniversary'] as const;
export const LIST_FIELDS = ['Categories', 'Children', 'Companies'] as const;
export const EMAIL_FIELDS = ['EmailAddress1', 'EmailAddress2', 'EmailAddress3'] as const;
export const IM_FIELDS = ['ImAddress1', 'ImAddress2', 'ImAddress3'] as const;
export const PHONE_FIELDS = [
  'BusinessPhone',
  'MobilePhone',
  'HomePhone',
  'AssistantPhone',
  'BusinessFax',
  'BusinessMobile',
  'BusinessPhone2',
  'Callback',
  'CarPhone',
  'CompanyMainPhone',
  'HomeFax',
  'HomePhone2',
  'IPPhone',
  'Isdn',
  'Mms',
  'Msn',
  'OtherFax',
  'OtherTelephone',
  'Pager',
  'PrimaryPhone',
  'RadioPhone',
  'Telex',
  'TtyTddPhone',
] as const;
export const PLACES = ['Business', 'Home', 'Other'] as const;
export const POSTAL_PARTS = ['Street', 'City', 'State', 'CountryOrRegion', 'PostalCode'] as const;
/** What a client may say of an e-mail address besides. */
export const EMAIL_PARTS = ['Name', 'RoutingType', 'MailboxType'] as const;

export type EmailField = (typeof EMAIL_FIELDS)[number];
export type PhoneField = (typeof PHONE_FIELDS)[number];
export type Place = (typeof PLACES)[number];
export type ListField = (typeof LIST_FIELDS)[number];
export type TextField =
  | (typeof PLAIN_FIELDS)[number]
  | (typeof IM_FIELDS)[number]
  | EmailField
  | `${EmailField}${(typeof EMAIL_PARTS)[number]}`
  | PhoneField
  | `${Place}${(typeof POSTAL_PARTS)[number]}`
  | 'Body'
  | 'BodyType'
  | 'NamePrefix'
  // These two are never stored in a card, and are there when an item is read.
  | 'DateTimeCreated'
  | 'LastModifiedTime';
/** `x:TYPE:SET:NAME`, where the set is a GUID or `tag`, and a name that is a number starts with `#`. */
export type ExtendedField = `x:${string}`;
export type CardField = TextField | ListField | ExtendedField;

/** Times are in UTC, as in 1990-05-01T11:59:00Z, and truth is `true` or `false`. */
export type Card = { readonly [Field in TextField]?: string } & {
  readonly [Field in ListField]?: readonly string[];
} & {
  readonly [field: ExtendedField]: string | readonly string[] | undefined;
};

export function valuesOf(card: Card, field: CardField): readonly string[] {
  const value = card[field];
  return typeof value === 'string' ? [value] : (value ?? []);
}

export function fieldsOf(card: Card): CardField[] {
  return (Object.keys(card) as CardField[]).filter((field) => card[field] !== undefined);
}

export function differingFields(left: Card, right: Card): CardField[] {
  return [...new Set([...fieldsOf(left), ...fieldsOf(right)])].filter(
    (field) => JSON.stringify(left[field]) !== JSON.stringify(right[field]),
  );
}

export function without(card: Card, fields: readonly CardField[]): Card {
  return Object.fromEntries(fieldsOf(card).flatMap((field) => (fields.includes(field) ? [] : [[field, card[field]]])));
}

/** What describes missing notes or a missing e-mail address goes, or it would describe the next to come. */
export function withoutStrays(card: Card): Card {
  const strays = fieldsOf(card).filter((field) => {
    const subject = /^Body|^EmailAddress\d/.exec(field)?.[0] as CardField | undefined;
    return subject && card[subject] === undefined;
  });
  return strays.length === 0 ? card : without(card, strays);
}

/** A field that `top` leaves undefined shows that of `base`. */
export function overlaid(base: Card, top: Card): Card {
  return { ...base, ...without(top, []) };
}

/** Exchange writes some e-mail addresses with their routing type before them. */
export function emailsOf(card: Card): string[] {
  return EMAIL_FIELDS.flatMap((field) => card[field]?.trim().replace(/^smtp:/i, '') ?? []);
}

/** Where the IM list knows the person: at the first IM address, or else the first e-mail address. */
export function listAddressOf(card: Card): string | undefined {
  return IM_FIELDS.map((field) => card[field]).find(Boolean) ?? emailsOf(card)[0];
}

/** The field that `listAddressOf` reads. */
export function listAddressField(card: Card): CardField {
  return (
    IM_FIELDS.find((field) => card[field]) ?? EMAIL_FIELDS.find((field) => card[field] !== undefined) ?? 'ImAddress1'
  );
}

/** How a refusal names one field of a card. The card as a whole is `card`. */
export const cardArgument = (field: string): string => `card.${field}`;
