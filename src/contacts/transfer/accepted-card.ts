import { checkedCard } from '../book/card-values.js';
import { type Card, type CardField, fieldsOf, valuesOf } from '../book/card.js';
import { Refusal } from '../refusal.js';

/** The card as it may be stored, or why it may not. */
export function cardOrReason(card: Card): Card | string {
  try {
    return checkedCard(card);
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/** As much of a card as may be stored. A value that is refused costs no other, and none of those in `settled`. */
export function acceptedCard(
  given: Card,
  refuse: (field: CardField, reason: string) => void,
  settled: Card = {},
): Card {
  const whole = cardOrReason(given);
  if (typeof whole !== 'string') return whole;
  const sizeOf = (field: CardField): number => valuesOf(given, field).join().length;
  let card = settled;
  // The shortest first, so that a card that is too large in all loses the fewest.
  for (const field of fieldsOf(given).sort((left, right) => sizeOf(left) - sizeOf(right))) {
    if (settled[field] !== undefined) continue;
    const reasons = new Set<string>();
    for (const value of valuesOf(given, field)) {
      const next = cardOrReason({
        ...card,
        [field]: Array.isArray(given[field]) ? [...valuesOf(card, field), value] : value,
      });
      if (typeof next === 'string') reasons.add(next);
      else card = next;
    }
    for (const reason of reasons) refuse(field, reason);
  }
  return card;
}
