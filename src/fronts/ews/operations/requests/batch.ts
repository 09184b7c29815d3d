import { Refusal } from '../../../../domain/refusal.js';
import { ReplyTooLarge } from '../../../../domain/reply/budget.js';
import { TimeSlicer } from '../../../../domain/time-slice.js';

/** Bounds the work of one call. */
export const MAX_ITEMS = 1000;

export function checkCount(items: readonly unknown[], noun: string, max = MAX_ITEMS): void {
  if (items.length > max)
    throw new Refusal('invalid', `One call may name ${max} ${noun}, and this one names ${items.length}.`);
}

/** A result for each item, in order. The refusal of one does not stop the others. `indexes` has their places in the request, if they are only some of its items. */
export async function resultPerItem<Item, Result>(
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Result> | Result,
  indexes?: readonly number[],
): Promise<(Result | Refusal)[]> {
  checkCount(items, 'items');
  const slicer = new TimeSlicer();
  const results: (Result | Refusal)[] = [];
  for (const [position, item] of items.entries()) {
    const index = indexes?.[position] ?? position;
    if (slicer.isDue) await slicer.pause();
    try {
      results.push(await work(item, index));
    } catch (error) {
      if (!(error instanceof Refusal) || error instanceof ReplyTooLarge) throw error;
      results.push(Object.assign(error, { index }));
    }
  }
  return results;
}
