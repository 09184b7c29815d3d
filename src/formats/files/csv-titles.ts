import type { ListField, TextField } from '../../domain/book/contact-fields.js';

/**
 * The column titles of each contact field, in the order that we write them. We write the first title, which is English
 * Outlook's if Outlook has the field. The others are German, French, Google's and Thunderbird's.
 */
export const FIELD_TITLES = {
  NamePrefix: 'Title|Name Prefix|Anrede|Titre|Civilité',
  GivenName: 'First Name|Given Name|Vorname|Prénom',
  MiddleName: 'Middle Name|Additional Name|Weitere Vornamen|Deuxième prénom',
  Surname: 'Last Name|Surname|Family Name|Nachname|Nom|Nom de famille',
  Generation: 'Suffix|Name Suffix|Suffixe',
  Nickname: 'Nickname|Spitzname|Surnom',
  Initials: 'Initials|Initialen|Initiales',
  FileAs: 'File As|Speichern unter|Classer sous',
  CompanyName:
    'Company|Company Name|Organization|Organisation|Organization Name|Organization 1 - Name|Firma|Société|Entreprise',
  Department: 'Department|Organization Department|Organization 1 - Department|Abteilung|Service',
  JobTitle: 'Job Title|Organization Title|Organization 1 - Title|Position|Fonction',
  Profession: 'Profession|Beruf',
  OfficeLocation: 'Office Location|Office|Büro|Bureau',
  ImAddress2: 'IM Address 2|IM 2 - Value',
  ImAddress3: 'IM Address 3|IM 3 - Value',
  EmailAddress1:
    'E-mail Address|E-mail|E-Mail-Adresse|Adresse de messagerie|Adresse e-mail|Adresse de courrier|Adresse électronique|Courriel|Mail|E-mail 1 - Value|Primary Email',
  EmailAddress1RoutingType: 'E-mail Type|E-Mail-Typ|Type de messagerie',
  EmailAddress1Name: "E-mail Display Name|E-Mail: Angezeigter Name|Nom complet de l'adresse de messagerie",
  EmailAddress2: 'E-mail 2 Address|E-Mail 2: Adresse|Adresse de messagerie 2|E-mail 2|E-mail 2 - Value|Secondary Email',
  EmailAddress2RoutingType: 'E-mail 2 Type|E-Mail 2: Typ|Type de messagerie 2',
  EmailAddress2Name: "E-mail 2 Display Name|E-Mail 2: Angezeigter Name|Nom complet de l'adresse de messagerie 2",
  EmailAddress3: 'E-mail 3 Address|E-Mail 3: Adresse|Adresse de messagerie 3|E-mail 3|E-mail 3 - Value',
  EmailAddress3RoutingType: 'E-mail 3 Type|E-Mail 3: Typ|Type de messagerie 3',
  EmailAddress3Name: "E-mail 3 Display Name|E-Mail 3: Angezeigter Name|Nom complet de l'adresse de messagerie 3",
  BusinessPhone: 'Business Phone|Work Phone|Telefon geschäftlich|Téléphone (bureau)',
  BusinessPhone2: 'Business Phone 2|Telefon geschäftlich 2|Téléphone 2 (bureau)',
  MobilePhone: 'Mobile Phone|Mobile|Mobile Number|Cell Phone|Mobiltelefon|Handy|Tél. mobile|Téléphone mobile|Portable',
  BusinessMobile: 'Business Mobile',
  HomePhone: 'Home Phone|Telefon privat|Téléphone (domicile)',
  HomePhone2: 'Home Phone 2|Telefon privat 2|Téléphone 2 (domicile)',
  OtherTelephone: 'Other Phone|Weiteres Telefon|Téléphone (autre)|Phone|Phone Number|Telephone|Telefon|Phone 1 - Value',
  PrimaryPhone: 'Primary Phone|Haupttelefon|Téléphone principal',
  CompanyMainPhone: 'Company Main Phone|Telefon Firma|Téléphone société',
  AssistantPhone: "Assistant's Phone|Telefon Assistent|Téléphone de l'assistant(e)",
  BusinessFax: 'Business Fax|Fax geschäftlich|Télécopie (bureau)',
  HomeFax: 'Home Fax|Fax privat|Télécopie (domicile)',
  OtherFax: 'Other Fax|Weiteres Fax|Télécopie (autre)|Fax|Fax Number',
  Callback: 'Callback|Rückmeldung|Rappel',
  CarPhone: 'Car Phone|Autotelefon|Téléphone (voiture)',
  Isdn: 'ISDN|RNIS',
  Pager: 'Pager|Pager Number|Récepteur de radiomessagerie',
  RadioPhone: 'Radio Phone|Mobiltelefon 2|Radio téléphone',
  TtyTddPhone: 'TTY/TDD Phone|Telefon für Hörbehinderte|Téléphone TDD/TTY',
  Telex: 'Telex',
  IPPhone: 'IP Phone',
  Mms: 'MMS Phone',
  Msn: 'MSN Phone',
  BusinessStreet: 'Business Street|Work Address|Straße geschäftlich|Rue (bureau)',
  BusinessCity: 'Business City|Work City|Ort geschäftlich|Ville (bureau)',
  BusinessState: 'Business State|Work State|Region geschäftlich|Dép/Région (bureau)',
  BusinessPostalCode: 'Business Postal Code|Work ZipCode|Postleitzahl geschäftlich|Code postal (bureau)',
  BusinessCountryOrRegion:
    'Business Country/Region|Business Country|Work Country|Land/Region geschäftlich|Land geschäftlich|Pays/Région (bureau)|Pays (bureau)',
  HomeStreet: 'Home Street|Straße privat|Rue (domicile)',
  HomeCity: 'Home City|Ort privat|Ville (domicile)',
  HomeState: 'Home State|Bundesland/Kanton privat|Region privat|Dép/Région (domicile)',
  HomePostalCode: 'Home Postal Code|Home ZipCode|Postleitzahl privat|Code postal (domicile)',
  HomeCountryOrRegion:
    'Home Country/Region|Home Country|Land/Region privat|Land privat|Pays/Région (domicile)|Pays (domicile)',
  OtherStreet: 'Other Street|Weitere Straße|Rue (autre)|Street|Address 1 - Street',
  OtherCity: 'Other City|Weiterer Ort|Ville (autre)|City|Address 1 - City',
  OtherState: 'Other State|Weiteres/r Bundesland/Kanton|Weitere Region|Dép/Région (autre)|State|Address 1 - Region',
  OtherPostalCode: 'Other Postal Code|Weitere Postleitzahl|Code postal (autre)|Postal Code|Address 1 - Postal Code',
  OtherCountryOrRegion:
    'Other Country/Region|Other Country|Weiteres/e Land/Region|Weiteres/r Land/Region|Weiteres Land|Pays/Région (autre)|Pays (autre)|Country|Address 1 - Country',
  Birthday: 'Birthday|Date of Birth|Geburtstag|Anniversaire|Date de naissance',
  WeddingAnniversary: 'Anniversary|Jahrestag|Anniversaire de mariage ou fête',
  SpouseName: 'Spouse|Partner|Conjoint(e)',
  Children: 'Children|Kinder|Enfants',
  Manager: "Manager's Name|Manager|Name des/der Vorgesetzten|Responsable",
  AssistantName: "Assistant's Name|Name Assistent|Assistent(in)|Nom de l'assistant(e)",
  BusinessHomePage: 'Web Page|Website|Web Page 1|Website 1 - Value|Webseite|Page Web',
  Mileage: 'Mileage|Reisekilometer|Kilométrage',
  Importance: 'Priority|Priorität|Priorité',
  Sensitivity: 'Sensitivity|Vertraulichkeit|Critère de diffusion',
  Body: 'Notes|Note|Notizen',
} satisfies Partial<Record<TextField | ListField, string>>;

/** The columns that do not map to exactly one field. The preferred title comes first. */
export const OTHER_TITLES = {
  name: "Display Name|Full Name|Anzeigename|Angezeigter Name|Vollständiger Name|Nom complet|Nom affiché|Nom d'affichage|Name",
  im: 'IM Address|IM|SIP Address|SIP URI|SIP|IM-Adresse|Chatadresse|Sofortnachrichtenadresse|Adresse de messagerie instantanée|Adresse MI|Adresse IM|Messagerie instantanée|IM 1 - Value',
  groups:
    'Categories|Group|Groups|Group Name|Category|Gruppe|Gruppen|Kategorien|Kategorie|Groupe|Groupes|Catégorie|Group Membership|Labels',
  // A contact has one street field, where Outlook has three lines and a post office box.
  BusinessLines:
    'Business Street 2|Business Street 3|Business Address PO Box|Work Address 2|Straße geschäftlich 2|Straße geschäftlich 3|Postfach geschäftlich|Rue (bureau) 2|Rue (bureau) 3|B.P. professionnelle',
  HomeLines:
    'Home Street 2|Home Street 3|Home Address PO Box|Straße privat 2|Straße privat 3|Postfach privat|Rue (domicile) 2|Rue (domicile) 3|Boîte postale du domicile',
  OtherLines:
    'Other Street 2|Other Street 3|Other Address PO Box|Weitere Straße 2|Weitere Straße 3|Weiteres Postfach|Rue (autre) 2|Rue (autre) 3|Autre boîte postale',
  isPrivate: 'Private|Privat|Privé',
  // Our own.
  otherFields: 'Other Fields',
  keptIn: 'Kept In',
  imGroups: 'IM Groups',
  telUri: 'IM List Tel URI',
  // Cisco's.
  userId: 'User ID',
  userDomain: 'User Domain',
  contactId: 'Contact ID',
  contactDomain: 'Contact Domain',
};

export type FieldColumn = keyof typeof FIELD_TITLES;
export const FIELD_COLUMNS = Object.keys(FIELD_TITLES) as FieldColumn[];
