import { MAX_LENGTH } from '../text.js';
import { type ContactFields, withoutFields } from './contact-fields.js';

export const joinNonEmpty = (separator: string, ...parts: (string | undefined)[]): string =>
  parts.filter(Boolean).join(separator);

/** The default display name, for a contact that has none. */
export function composedName(contactFields: ContactFields): string | undefined {
  const name =
    joinNonEmpty(' ', contactFields.GivenName, contactFields.MiddleName, contactFields.Surname) ||
    (contactFields.Nickname ?? contactFields.CompanyName ?? contactFields.FileAs);
  return name && Array.from(name).slice(0, MAX_LENGTH.name).join('');
}

/** Follows FileAsMapping, whose values spell out the order of the parts. */
export function fileAsName(contactFields: ContactFields): string | undefined {
  const {
    FileAs,
    FileAsMapping: mapping = 'None',
    GivenName,
    MiddleName,
    Surname,
    Generation,
    CompanyName,
  } = contactFields;
  if (FileAs !== undefined || mapping === 'None' || mapping === 'Empty') return FileAs;
  const single = {
    DisplayName: contactFields.DisplayName,
    FirstName: GivenName,
    LastName: Surname,
    Company: CompanyName,
  };
  if (mapping in single) return single[mapping as keyof typeof single];
  const first = joinNonEmpty(' ', GivenName, MiddleName);
  const name = mapping.startsWith('First')
    ? joinNonEmpty(' ', first, Surname)
    : joinNonEmpty(mapping.includes('Comma') ? ', ' : ' ', Surname, first);
  const [main, inParentheses] = mapping.startsWith('Company')
    ? [CompanyName, name]
    : [name, mapping.endsWith('Company') ? CompanyName : undefined];
  const filed = joinNonEmpty(
    ' ',
    main,
    mapping.endsWith('Suffix') ? Generation : undefined,
    inParentheses && main ? `(${inParentheses})` : inParentheses,
  );
  return Array.from(filed).slice(0, MAX_LENGTH.name).join('') || undefined;
}

// exchangelib's save() writes back every field that it read, so derived values must be recognised and kept derived.

/** Drops a Subject that only repeats the contact's name, which is its default. */
export function withoutNameAsSubject(
  contactFields: ContactFields,
  ...names: (string | null | undefined)[]
): ContactFields {
  return names.includes(contactFields.Subject) ? withoutFields(contactFields, ['Subject']) : contactFields;
}

/** Recomputes FileAs after a change, if its value was the one that FileAsMapping gave before. */
export function withUpdatedFileAs(before: ContactFields, after: ContactFields): ContactFields {
  const mapped = (contactFields: ContactFields): string | undefined =>
    fileAsName({ ...contactFields, FileAs: undefined });
  return after.FileAs !== undefined && after.FileAs === mapped(before)
    ? { ...after, FileAs: mapped(after) ?? after.FileAs }
    : after;
}
