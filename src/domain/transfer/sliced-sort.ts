import type { TimeSlicer } from '../time-slice.js';

const MAX_SORTED_AT_ONCE = 1000;

/** A stable merge sort that shares the event loop. */
export async function sortedInSlices<Item extends object>(
  items: readonly Item[],
  compare: (left: Item, right: Item) => number,
  slicer: TimeSlicer,
): Promise<Item[]> {
  await slicer.pause();
  if (items.length <= MAX_SORTED_AT_ONCE) return items.toSorted(compare);
  const left = await sortedInSlices(items.slice(0, items.length >> 1), compare, slicer);
  const right = await sortedInSlices(items.slice(left.length), compare, slicer);
  const merged: Item[] = [];
  let taken = 0;
  for (const item of left) {
    for (let next = right[taken]; next && compare(next, item) < 0; next = right[++taken]) {
      merged.push(next);
      if (slicer.isDue) await slicer.pause();
    }
    merged.push(item);
    if (slicer.isDue) await slicer.pause();
  }
  return merged.concat(right.slice(taken));
}
