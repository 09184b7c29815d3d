import { TimeSlicer } from '../../domain/time-slice.js';
import { type Choose, type Item, XmlStream } from '../../xml/stream.js';
import { type Input, textOf } from './input.js';

const CHARACTERS_PER_STEP = 2 ** 16;

/** An error anywhere in one piece of `textOf` comes before any of its items, so a small, damaged file yields none. */
export async function* xmlItems(input: Input, choose: Choose): AsyncGenerator<Item> {
  const stream = new XmlStream(choose);
  const slicer = new TimeSlicer();
  for await (const text of textOf(input)) {
    const items: Item[] = [];
    for (let start = 0; start < text.length; start += CHARACTERS_PER_STEP) {
      items.push(...stream.write(text.slice(start, start + CHARACTERS_PER_STEP)));
      await slicer.pause();
    }
    for (const item of items) {
      yield item;
      await slicer.pause();
    }
  }
  stream.end();
}
