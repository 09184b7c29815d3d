/** The titles of each column, in English, German and French, as `titleKey` gives them. The best comes first. */
const TITLES = {
  im: 'imaddress im sipaddress sipuri sip imadresse chatadresse sofortnachrichtenadresse adressedemessagerieinstantanee adressemi adresseim messagerieinstantanee im1value',
  email:
    'emailaddress email emailadresse adressedemessagerie adresseemail adressedecourrier adresseelectronique courriel mail email1value email2address email2adresse adressedemessagerie2 email3address email3adresse adressedemessagerie3',
  name: 'displayname fullname anzeigename angezeigtername vollstandigername nomcomplet nomaffiche nomdaffichage name',
  firstName: 'firstname givenname vorname prenom',
  middleName: 'middlename weiterevornamen deuxiemeprenom',
  lastName: 'lastname surname familyname nachname nom nomdefamille',
  groups:
    'group groups groupname categories category gruppe gruppen kategorien kategorie groupe groupes categorie groupmembership labels',
  userId: 'userid',
  userDomain: 'userdomain',
  contactId: 'contactid',
  contactDomain: 'contactdomain',
  nickname: 'nickname spitzname surnom',
};

export type Column = keyof typeof TITLES;

/** The positions of each column that a header has. */
export type Columns = Record<Column, number[]>;

export const CISCO_HEADER = ['User ID', 'User Domain', 'Contact ID', 'Contact Domain', 'Nickname', 'Group Name'];

export function titleKey(title: string): string {
  return title
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
}

export function columnsOf(header: readonly string[]): Columns {
  const keys = header.map(titleKey);
  const positions = (titles: string): number[] =>
    titles.split(' ').flatMap((title) => keys.flatMap((key, index) => (key === title ? [index] : [])));
  const columns = Object.fromEntries(
    Object.entries(TITLES).map(([column, titles]) => [column, positions(titles)]),
  ) as Columns;
  // Beside "Vorname", German says "Name" for the last name.
  if (columns.firstName.length > 0 && columns.lastName.length === 0 && keys.includes('name'))
    columns.lastName = columns.name.splice(-1);
  return columns;
}
