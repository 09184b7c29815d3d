// A number is found by the digits that it starts or ends with, in its national or its international form. The keys are
// stored, so changing them needs a migration.

/** Each key starts with one of these marks. */
const FORWARD = 'f';
const AFTER_COUNTRY_CODE = 'c';
const BACKWARD = 'b';

/** Fewer digits than this are not taken for a number, so that `101` finds only names. */
const MIN_DIGITS = 4;
/** Among other words, only this many digits are taken for a number. */
const FULL_DIGITS = 7;
/** E.164's codes have one, two or three digits, and none is the start of another. */
const COUNTRY_CODE = /^(?:[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]|\d{3})/;
const SEPARATOR = String.raw`[\s().\/\p{Pd}]`;
const NUMBER_IN_TEXT = new RegExp(String.raw`\+?${SEPARATOR}{0,3}\d(?:${SEPARATOR}*\d)*`, 'gu');
const MAX_NUMBERS_IN_TEXT = 3;

const queryPattern = (digits: number): string =>
  String.raw`(?:tel:)?(?:[+(]\s?){0,2}\d(?:${SEPARATOR}{0,3}\d){${digits - 1},}\*?`;

/** The source of a pattern, with the flag `u`, for a whole number among the words of a query. */
export const FULL_NUMBER = String.raw`${queryPattern(FULL_DIGITS)}(?!\S)`;
const EXTENSION = String.raw`(?:[\s,;]*(?:ext[.=]?|x|#)\s?\d+)?`;
const onlyNumber = (digits: number): RegExp =>
  new RegExp(String.raw`^\s*${queryPattern(digits)}${EXTENSION}\s*$`, 'iu');
const [ONLY_NUMBER, ONLY_FULL_NUMBER] = [onlyNumber(MIN_DIGITS), onlyNumber(FULL_DIGITS)];

export const isNumber = (text: string): boolean => ONLY_NUMBER.test(text.normalize('NFKC'));
export const isFullNumber = (text: string): boolean => ONLY_FULL_NUMBER.test(text.normalize('NFKC'));

export interface NumberLookup {
  readonly match: 'whole' | 'start';
  readonly text: string;
}

interface PhoneNumber {
  /** Without a leading + or 00. */
  readonly digits: string;
  readonly isInternational: boolean;
}

const withoutTrunkPrefix = (digits: string): string => digits.replace(/^0(?=\d{3})/, '');
const nationalPart = (digits: string): string => withoutTrunkPrefix(digits.replace(COUNTRY_CODE, ''));
const reversed = (digits: string): string => digits.split('').reverse().join('');

/** An extension, or a second number in the same field, counts as a number of its own. */
function numbersIn(text: string): PhoneNumber[] {
  // In +44 (0)20, the 0 is dialled only from within the country.
  const plain = text.normalize('NFKC').replace(/(?<=\d[\s.-]?)\(0\)/, '');
  return (plain.match(NUMBER_IN_TEXT) ?? []).slice(0, MAX_NUMBERS_IN_TEXT).map((number) => {
    const all = number.replace(/\D/g, '');
    const digits = all.replace(/^00(?=\d{7})/, '');
    return { digits, isInternational: number.startsWith('+') || digits !== all };
  });
}

export function numberKeys(text: string): string[] {
  return numbersIn(text).flatMap(({ digits, isInternational }) =>
    digits.length < MIN_DIGITS
      ? []
      : [
          FORWARD + withoutTrunkPrefix(digits),
          BACKWARD + reversed(digits),
          ...(isInternational ? [AFTER_COUNTRY_CODE + nationalPart(digits)] : []),
        ],
  );
}

/** A number matches the query if any of these finds one of its keys. */
export function numberLookups(query: string): NumberLookup[] {
  const [number] = numbersIn(query);
  if (!number) return [];
  const { digits, isInternational } = number;
  const significant = withoutTrunkPrefix(digits);
  const starts = isInternational
    ? [FORWARD + digits]
    : [FORWARD + significant, AFTER_COUNTRY_CODE + significant, BACKWARD + reversed(digits)];
  // A long number may have a country code with no + before it.
  const mayHaveCountryCode = isInternational || (digits.length > 10 && significant === digits);
  return [
    ...starts.map((text) => ({ match: 'start', text }) as const),
    ...(mayHaveCountryCode ? [{ match: 'whole', text: FORWARD + nationalPart(digits) } as const] : []),
  ];
}
