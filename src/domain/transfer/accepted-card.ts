import { checkedCard, checkedFields } from '../book/card-values.js';
import { type Card, type CardField, fieldsOf, valuesOf, withoutStrays } from '../book/card.js';
import { Refusal } from '../refusal.js';

type Refuse = (field: CardField, reason: string) => void;

function resultOrReason(check: () => Card): Card | string {
  try {
    return check();
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/**
 * The valid values of one field. An extended property is accepted whole or not at all, since the positions of its
 * values matter.
 */
function acceptedField(given: Card, field: CardField, besides: number, refuse: Refuse): Card {
  const reasons = new Set<string>();
  let part: Card = {};
  const offer = (value: Card[CardField]): void => {
    const next = resultOrReason(() => checkedFields({ [field]: value }, besides));
    if (typeof next === 'string') reasons.add(next);
    else part = next;
  };
  if (typeof given[field] === 'string' || field.startsWith('x:')) offer(given[field]);
  else for (const value of valuesOf(given, field)) offer([...valuesOf(part, field), value]);
  for (const reason of reasons) refuse(field, reason);
  return part;
}

/**
 * The fields of `given` that pass validation. Each invalid one is reported to `refuse` and dropped. Those in `existing`
 * are always kept.
 */
export function acceptedCard(given: Card, refuse: Refuse, settled: Card = {}): Card {
  const whole = resultOrReason(() => checkedCard(given));
  if (typeof whole !== 'string') return whole;
  const sizeOf = (field: CardField): number => field.length + valuesOf(given, field).join().length;
  const card = { ...settled };
  let taken = JSON.stringify(settled).length;
  // Shortest first, so that a contact over the total size limit loses the fewest fields.
  for (const field of fieldsOf(given).sort((left, right) => sizeOf(left) - sizeOf(right))) {
    if (settled[field] !== undefined) continue;
    const part = acceptedField(given, field, taken, refuse);
    if (part[field] !== undefined) taken += JSON.stringify(part).length - 1;
    Object.assign(card, part);
  }
  return withoutStrays(card);
}
