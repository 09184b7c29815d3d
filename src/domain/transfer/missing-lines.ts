import type { ContactFieldName, ContactFields } from '../book/contact-fields.js';
import {
  encodeLine,
  fedBy,
  groupOf,
  isLabel,
  isOtherProperty,
  type KeptLine,
  keptLinesOf,
  nameOf,
} from '../book/vcard-lines.js';

/** Gives the lines groups that `own` does not use, so that no label describes another's line. */
function regrouped(lines: readonly KeptLine[], own: readonly KeptLine[]): KeptLine[] {
  const taken = new Set(own.map(groupOf));
  const used = new Set([...taken, ...lines.map(groupOf)]);
  const names = new Map<string, string>();
  let number = 1;
  return lines.map((line) => {
    const group = groupOf(line);
    if (group === undefined || !taken.has(group)) return line;
    while (used.has(`ITEM${number}`)) number++;
    if (!names.has(group)) names.set(group, `item${number++}`);
    return { ...line, text: (names.get(group) ?? '') + line.text.slice(group.length) };
  });
}

/**
 * The values of `VCardLines` that a stored contact gains from a card, and the names of the properties of which it has
 * another. `gained` and `conflicting` are the card's fields that it takes and refuses.
 */
export function missingLines(
  own: ContactFields,
  incoming: ContactFields,
  gained: readonly ContactFieldName[],
  conflicting: readonly ContactFieldName[],
): { missing: string[]; conflicting: string[] } {
  const [mine, theirs] = [keptLinesOf(own), keptLinesOf(incoming)];
  const tags = new Set(mine.map(({ tag }) => tag));
  const otherNames = new Set(mine.filter(isOtherProperty).map(nameOf));
  const fedFields = new Set(mine.flatMap((line) => [...fedBy(line).keys()]));
  const isNew = (line: KeptLine): boolean => isOtherProperty(line) && !tags.has(line.tag);
  const isTaken = (line: KeptLine): boolean => {
    const fields = [...fedBy(line).keys()];
    if (mine.length === 0) return !fields.some((field) => conflicting.includes(field));
    if (fields.length === 0) return isNew(line) && !otherNames.has(nameOf(line));
    return (
      fields.some((field) => gained.includes(field)) &&
      !fields.some((field) => fedFields.has(field) || conflicting.includes(field))
    );
  };
  const taken = new Set(theirs.filter((line) => !isLabel(line) && isTaken(line)));
  const groups = new Set([...taken].map(groupOf));
  const lines = theirs.filter((line) => (isLabel(line) ? groups.has(groupOf(line)) : taken.has(line)));
  // Another spelling of the values that a contact has is no reason to change it.
  const addsAnything = gained.length > 0 || lines.some((line) => isLabel(line) || isOtherProperty(line));
  return {
    missing: addsAnything ? regrouped(lines, mine).map(encodeLine) : [],
    conflicting: [...new Set(theirs.filter((line) => isNew(line) && !taken.has(line)).map(nameOf))],
  };
}
