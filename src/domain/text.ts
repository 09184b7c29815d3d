import { Refusal, withField } from './refusal.js';

export const MAX_LENGTH = { name: 256, externalUri: 1024, extension: 4096 };
// eslint-disable-next-line no-control-regex -- what XML cannot carry, and so no reply could return
const NOT_IN_XML = /[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF\p{Surrogate}]/u;

export const isXmlText = (text: string): boolean => !NOT_IN_XML.test(text);

export const withoutNonXmlCharacters = (text: string): string => text.split(NOT_IN_XML).join('');

/** Refuses text that is too long or that XML cannot carry. `what` names the value in the error message. */
export function checkedText(text: string, what: string, maxLength = MAX_LENGTH.name): string {
  if (text.length > maxLength && Array.from(text).length > maxLength) {
    throw new Refusal('invalid', `${what} is longer than ${maxLength} characters.`);
  }
  if (NOT_IN_XML.test(text)) throw new Refusal('invalid', `${what} holds a control character.`);
  return text;
}

/** `checkedText` for an argument of a rule, which the refusal names as its field. */
export function checkedArgument(field: string, text: string, what: string, maxLength?: number): string {
  return withField(field, () => checkedText(text, what, maxLength));
}

/** Equal for names that differ only in case, Unicode normalisation or outer spaces. */
export function nameKey(name: string): string {
  // Going through upper case folds ß with ss, and the two Greek sigmas. Turkish ı is skipped, since it would become i.
  const fold = (part: string): string => part.toLowerCase().toUpperCase().toLowerCase();
  return name.trim().normalize('NFD').split('ı').map(fold).join('ı').normalize('NFC');
}
