import { Refusal } from '../refusal.js';
import { checkedText, LONGEST } from '../text.js';
import { type Card, type CardField, fieldsOf, valuesOf } from './card.js';

export type ValueKind = 'text' | 'time' | 'number' | 'boolean';

const LONGEST_NOTES = 32_000;
const MOST_VALUES = 100;
const LARGEST_CARD = 2 ** 16;
const TIME = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

export function kindOf(field: CardField): ValueKind {
  if (/^(Birthday|WeddingAnniversary|ReminderDueBy|DateTimeCreated|LastModifiedTime)$|^x:SystemTime/.test(field))
    return 'time';
  if (/^ReminderMinutes|^x:(ApplicationTime|Currency|Double|Float|Integer|Long|Short)/.test(field)) return 'number';
  return /^ReminderIsSet|^x:Boolean/.test(field) ? 'boolean' : 'text';
}

export function timeText(milliseconds: number): string {
  return `${new Date(milliseconds).toISOString().slice(0, 19)}Z`;
}

/** The one spelling of a value, or nothing if the text is no value of that kind. A time with no zone is in UTC. */
export function normalValue(kind: ValueKind, given: string): string | undefined {
  const text = given.trim();
  if (kind === 'text') return given;
  if (kind === 'number') return text !== '' && Number.isFinite(Number(text)) ? text : undefined;
  if (kind === 'boolean') return /^(true|1)$/i.test(text) ? 'true' : /^(false|0)$/i.test(text) ? 'false' : undefined;
  const match = TIME.exec(text);
  const time = new Date(match ? text + (text.includes('T') && !match[1] ? 'Z' : '') : NaN);
  return time.getUTCFullYear() >= 1 && time.getUTCFullYear() <= 9999 ? timeText(time.getTime()) : undefined;
}

function checkedValue(field: CardField, text: string): string {
  const isExtended = field.startsWith('x:');
  const name = isExtended ? `The extended property ${field.slice(2, 200)}` : field;
  const longest =
    isExtended || field === 'Body' ? LONGEST_NOTES : field === 'BusinessHomePage' ? LONGEST.externalUri : LONGEST.name;
  const value = normalValue(kindOf(field), checkedText(text, name, longest));
  if (value !== undefined) return value;
  throw new Refusal(
    isExtended ? 'ErrorInvalidExtendedPropertyValue' : 'ErrorInvalidValueForProperty',
    `${name} must be a ${kindOf(field)}.`,
  );
}

/** Returns the card as it may be stored. A blank field is no field, except in an extended property. */
export function checkedCard(given: Card): Card {
  const entries = fieldsOf(given).flatMap((field) => {
    const values = valuesOf(given, field).filter((text) => field.startsWith('x:') || text.trim() !== '');
    if (values.length > MOST_VALUES)
      throw new Refusal('ErrorInvalidArgument', `${field} has more than ${MOST_VALUES} values.`);
    const checked = values.map((text) => checkedValue(field, text));
    return checked.length === 0
      ? []
      : [[checkedText(field, 'The name of a property', 400), Array.isArray(given[field]) ? checked : checked[0]]];
  });
  const card = Object.fromEntries(entries) as Card;
  if (card.ItemClass !== undefined && !/^IPM\.Contact(\.|$)/i.test(card.ItemClass)) {
    throw new Refusal('ErrorInvalidValueForProperty', 'ItemClass must be IPM.Contact or a class below it.');
  }
  if (JSON.stringify(card).length > LARGEST_CARD) {
    throw new Refusal(
      'ErrorInvalidArgument',
      `The fields of the contact are longer than ${LARGEST_CARD} characters in all.`,
    );
  }
  return card;
}
