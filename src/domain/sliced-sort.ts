import { TimeSlicer } from './time-slice.js';

/** How many items are sorted, or merged, between two looks at the clock. */
const STEP = 256;

/** The first `count` items in order, by a stable merge sort that shares the event loop. */
export async function slicedSort<Item extends object>(
  items: readonly Item[],
  compare: (left: Item, right: Item) => number,
  count: number,
  slicer = new TimeSlicer(),
): Promise<Item[]> {
  await slicer.pause();
  if (items.length <= STEP) return items.toSorted(compare).slice(0, count);
  const middle = items.length >> 1;
  const left = await slicedSort(items.slice(0, middle), compare, count, slicer);
  const right = await slicedSort(items.slice(middle), compare, count, slicer);
  const merged: Item[] = [];
  for (let inLeft = 0, inRight = 0; ;) {
    const one = left[inLeft];
    const other = right[inRight];
    if (!one || !other) return merged.concat(left.slice(inLeft), right.slice(inRight)).slice(0, count);
    const isLeftFirst = compare(one, other) <= 0;
    if (isLeftFirst) inLeft++;
    else inRight++;
    if (merged.push(isLeftFirst ? one : other) % STEP === 0) await slicer.pause();
  }
}
