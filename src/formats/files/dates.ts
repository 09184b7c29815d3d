import { UNKNOWN_YEAR } from '../../domain/book/contact-fields.js';
import { TIME } from '../../domain/book/value-types.js';
import type { DateOrder } from './input.js';

/** Exchange keeps a birthday at this time, which is the same day in nearly every zone. */
export const MIDDAY = 'T11:59:00Z';

/** The problem of a date such as 01/02/1990, when no order is given. */
export const AMBIGUOUS_DATE = 'The day or the month may be first.';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const YEAR_FIRST =
  /^(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))(?:[T ](\d\d?):?(\d\d)(?::?(\d\d)(?:\.\d+)?)?\s*(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})(?:,? \d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?)?$/i;
const DATE_WITH_MONTH_NAME =
  /^(?:(\d\d?)\.?[ -]([a-z]{3})[a-z]*\.?|([a-z]{3})[a-z]*\.? (\d\d?)(?:st|nd|rd|th)?),?[ -](\d{4})$/i;

/** A time in the form that a contact field stores, or why the text is not a date. */
export type ParsedDate = { readonly time: string } | { readonly problem: string };

/** Outlook writes 0/0/00 where there is no date. */
export const isEmptyDate = (text: string): boolean => /^[\s0/.-]*$/.test(text);

/** The order of day and month in a numeric date, if the date alone shows it. */
export function inferDateOrder(text: string): DateOrder | undefined {
  const [, first, separator, second] = YEAR_LAST.exec(text.trim()) ?? [];
  const [left, right] = [Number(first), Number(second)];
  if (right > 12) return left <= 12 && right <= 31 ? 'mdy' : undefined;
  return (left > 12 && left <= 31) || separator === '.' ? 'dmy' : undefined;
}

function dateOf(year = '', month = '', day = '', time = MIDDAY): ParsedDate {
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const value = TIME.normalize(date + time);
  return value === undefined ? { problem: 'The calendar has no such day.' } : { time: value };
}

export function readDate(given: string, order?: DateOrder): ParsedDate {
  // vCard writes a date with no year as --MMDD.
  const text = given.trim().replace(/^--(\d\d)-?(\d\d)$/, `${UNKNOWN_YEAR}-$1-$2`);
  const iso = YEAR_FIRST.exec(text);
  if (iso) {
    const [, year, month = iso[4], day = iso[5], , , hour, minute = '', second = '00', zone] = iso;
    // A time with no zone says only which day is meant.
    if (hour === undefined || zone === undefined) return dateOf(year, month, day);
    const offset = /z/i.test(zone) ? 'Z' : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
    return dateOf(year, month, day, `T${hour.padStart(2, '0')}:${minute}:${second}${offset}`);
  }
  const spelled = DATE_WITH_MONTH_NAME.exec(text);
  const named = MONTHS.indexOf((spelled?.[2] ?? spelled?.[3] ?? '').toLowerCase()) + 1;
  if (spelled && named > 0) return dateOf(spelled[5], String(named), spelled[1] ?? spelled[4]);
  const [, first, , second, year] = YEAR_LAST.exec(text) ?? [];
  if (year === undefined) return { problem: 'It is not a date with a whole year, such as 1990-05-31.' };
  const isUnambiguous = Number(first) > 12 || Number(second) > 12 || Number(first) === Number(second);
  const used = isUnambiguous ? (inferDateOrder(text) ?? 'dmy') : (order ?? inferDateOrder(text));
  if (used === undefined) return { problem: AMBIGUOUS_DATE };
  return used === 'dmy' ? dateOf(year, second, first) : dateOf(year, first, second);
}
