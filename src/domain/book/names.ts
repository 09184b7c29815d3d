import { MAX_LENGTH } from '../text.js';
import { type ContactFields, withoutFields } from './contact-fields.js';

export const joinNonEmpty = (separator: string, ...parts: (string | undefined)[]): string =>
  parts.filter(Boolean).join(separator);

/** The default display name, for a contact that has none. */
export function composedName(card: ContactFields): string | undefined {
  const name =
    joinNonEmpty(' ', card.GivenName, card.MiddleName, card.Surname) ||
    (card.Nickname ?? card.CompanyName ?? card.FileAs);
  return name && Array.from(name).slice(0, MAX_LENGTH.name).join('');
}

/** Follows FileAsMapping, whose values spell out the order of the parts. */
export function fileAsName(card: ContactFields): string | undefined {
  const { FileAs, FileAsMapping: mapping = 'None', GivenName, MiddleName, Surname, Generation, CompanyName } = card;
  if (FileAs !== undefined || mapping === 'None' || mapping === 'Empty') return FileAs;
  const single = { DisplayName: card.DisplayName, FirstName: GivenName, LastName: Surname, Company: CompanyName };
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
export function withoutNameAsSubject(card: ContactFields, ...names: (string | null | undefined)[]): ContactFields {
  return names.includes(card.Subject) ? withoutFields(card, ['Subject']) : card;
}

/** Recomputes FileAs after a change, if its value was the one that FileAsMapping gave before. */
export function withUpdatedFileAs(before: ContactFields, after: ContactFields): ContactFields {
  const mapped = (card: ContactFields): string | undefined => fileAsName({ ...card, FileAs: undefined });
  return after.FileAs !== undefined && after.FileAs === mapped(before)
    ? { ...after, FileAs: mapped(after) ?? after.FileAs }
    : after;
}
