import { TimeSlicer } from './time-slice.js';

/** How many items are sorted, or merged, between two looks at the clock. */
const STEP = 256;
/** Up to this count, picking the first items is quicker than sorting them all. */
const MAX_SELECTED = 1000;

/** The first `count` items in order, by a stable sort that shares the event loop. */
export async function slicedSort<Item extends object>(
  items: readonly Item[],
  compare: (left: Item, right: Item) => number,
  count: number,
  slicer = new TimeSlicer(),
): Promise<Item[]> {
  if (count > MAX_SELECTED) return mergeSort(items, compare, count, slicer);
  // Once `count` items are known, one comparison with the last of them rules out most others.
  let candidates: Item[] = [];
  let last: Item | undefined;
  let seen = 0;
  for (const item of items) {
    if (++seen % STEP === 0) await slicer.pause();
    if (last && compare(item, last) >= 0) continue;
    if (candidates.push(item) < 2 * count + STEP) continue;
    candidates = await mergeSort(candidates, compare, count, slicer);
    last = candidates.at(-1);
  }
  return mergeSort(candidates, compare, count, slicer);
}

async function mergeSort<Item extends object>(
  items: readonly Item[],
  compare: (left: Item, right: Item) => number,
  count: number,
  slicer: TimeSlicer,
): Promise<Item[]> {
  await slicer.pause();
  if (items.length <= STEP) return items.toSorted(compare).slice(0, count);
  const middle = items.length >> 1;
  const left = await mergeSort(items.slice(0, middle), compare, count, slicer);
  const right = await mergeSort(items.slice(middle), compare, count, slicer);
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
