import { LONGEST } from '../text.js';
import { type Card, without } from './card.js';

export const joined = (separator: string, ...parts: (string | undefined)[]): string =>
  parts.filter(Boolean).join(separator);

/** The default display name, for a contact that has none. */
export function composedName(card: Card): string | undefined {
  const name =
    joined(' ', card.GivenName, card.MiddleName, card.Surname) || (card.Nickname ?? card.CompanyName ?? card.FileAs);
  return name && Array.from(name).slice(0, LONGEST.name).join('');
}

/** Follows FileAsMapping, whose values spell out the order of the parts. */
export function filedName(card: Card): string | undefined {
  const { FileAs, FileAsMapping: mapping = 'None', GivenName, MiddleName, Surname, Generation, CompanyName } = card;
  if (FileAs !== undefined || mapping === 'None' || mapping === 'Empty') return FileAs;
  const single = { DisplayName: card.DisplayName, FirstName: GivenName, LastName: Surname, Company: CompanyName };
  if (mapping in single) return single[mapping as keyof typeof single];
  const first = joined(' ', GivenName, MiddleName);
  const name = mapping.startsWith('First')
    ? joined(' ', first, Surname)
    : joined(mapping.includes('Comma') ? ', ' : ' ', Surname, first);
  const [main, inParentheses] = mapping.startsWith('Company')
    ? [CompanyName, name]
    : [name, mapping.endsWith('Company') ? CompanyName : undefined];
  const filed = joined(
    ' ',
    main,
    mapping.endsWith('Suffix') ? Generation : undefined,
    inParentheses && main ? `(${inParentheses})` : inParentheses,
  );
  return Array.from(filed).slice(0, LONGEST.name).join('') || undefined;
}

// exchangelib's save() writes back every field that it read, so derived values must be recognised and kept derived.

/** Drops a Subject that only repeats the contact's name, which is its default. */
export function withoutNameAsSubject(card: Card, ...names: (string | null | undefined)[]): Card {
  return names.includes(card.Subject) ? without(card, ['Subject']) : card;
}

/** Recomputes FileAs after a change, if its value was the one that FileAsMapping gave before. */
export function refiled(before: Card, after: Card): Card {
  const mapped = (card: Card): string | undefined => filedName({ ...card, FileAs: undefined });
  return after.FileAs !== undefined && after.FileAs === mapped(before)
    ? { ...after, FileAs: mapped(after) ?? after.FileAs }
    : after;
}
