import type { PhoneField, TextField } from '../../domain/book/contact-fields.js';
import type { PersonaType } from './types.generated.js';

// The contact field behind each element of a persona. A persona has most fields twice: plain, and attributed to a
// source.

type Names<Field> = { readonly [Name in keyof PersonaType]?: Field };

export const PERSONA_PLAIN = {
  DisplayNamePrefix: 'NamePrefix',
  GivenName: 'GivenName',
  MiddleName: 'MiddleName',
  Surname: 'Surname',
  Generation: 'Generation',
  Nickname: 'Nickname',
  Title: 'JobTitle',
  Department: 'Department',
  CompanyName: 'CompanyName',
  HomeCity: 'HomeCity',
  WorkCity: 'BusinessCity',
} satisfies Names<TextField>;

export const PERSONA_ATTRIBUTED = {
  GivenNames: 'GivenName',
  MiddleNames: 'MiddleName',
  Surnames: 'Surname',
  Nicknames: 'Nickname',
  BusinessHomePages: 'BusinessHomePage',
  OfficeLocations: 'OfficeLocation',
  ImAddresses2: 'ImAddress2',
  ImAddresses3: 'ImAddress3',
  Titles: 'JobTitle',
  Departments: 'Department',
  CompanyNames: 'CompanyName',
  Managers: 'Manager',
  AssistantNames: 'AssistantName',
  Professions: 'Profession',
  SpouseNames: 'SpouseName',
  WeddingAnniversaries: 'WeddingAnniversary',
  Birthdays: 'Birthday',
} satisfies Names<TextField>;

export const PERSONA_PHONES = {
  BusinessPhoneNumbers: 'BusinessPhone',
  BusinessPhoneNumbers2: 'BusinessPhone2',
  HomePhones: 'HomePhone',
  HomePhones2: 'HomePhone2',
  MobilePhones: 'MobilePhone',
  AssistantPhoneNumbers: 'AssistantPhone',
  CallbackPhones: 'Callback',
  CarPhones: 'CarPhone',
  HomeFaxes: 'HomeFax',
  OrganizationMainPhones: 'CompanyMainPhone',
  OtherFaxes: 'OtherFax',
  OtherTelephones: 'OtherTelephone',
  Pagers: 'Pager',
  RadioPhones: 'RadioPhone',
  TelexNumbers: 'Telex',
  TTYTDDPhoneNumbers: 'TtyTddPhone',
  WorkFaxes: 'BusinessFax',
} satisfies Names<PhoneField>;
