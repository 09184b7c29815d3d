import { type Choose, type Item, XmlStream } from '../../xml/stream.js';
import { type Input, textOf } from './input.js';

export async function* xmlItems(input: Input, choose: Choose): AsyncGenerator<Item> {
  const stream = new XmlStream(choose);
  for await (const text of textOf(input)) yield* stream.write(text);
  stream.end();
}
