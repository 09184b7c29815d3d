import { sizeOf } from '../../domain/reply/size.js';
import { ReplyPart } from '../contract/reply-part.js';
import type { SchemaType } from '../contract/schema-model.js';

/** A value that takes more memory than this is written a field at a time. */
const STEP_BYTES = 2 ** 20;
const COMMA = Buffer.from(',');

/** Only the fields that the XSD declares, in its order. A repeating one is an array even when there are none. */
export function jsonValue(value: unknown, type: SchemaType): unknown {
  if (type.kind === 'simple') return value;
  const json: Record<string, unknown> = {};
  for (const { name, repeated, type: fieldType } of type.fields) {
    const given = (value as Record<string, unknown>)[name];
    if (repeated) json[name] = (given as unknown[] | undefined)?.map((item) => jsonValue(item, fieldType)) ?? [];
    else if (given !== undefined) json[name] = jsonValue(given, fieldType);
  }
  return json;
}

const encoded = (value: unknown, type: SchemaType): Buffer => Buffer.from(JSON.stringify(jsonValue(value, type)));

/** Only the first element of an array is tested: its elements are all ReplyParts, or none is or holds one. */
function holdsParts(value: unknown): boolean {
  if (Array.isArray(value)) return value[0] instanceof ReplyPart;
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsParts);
}

/** The text of `jsonValue` in UTF-8, a short step at a time. */
export function* jsonChunks(value: unknown, type: SchemaType): Generator<Buffer> {
  let offset = 0;
  for (const chunk of valueChunks(value, type, () => offset)) {
    offset += chunk.length;
    yield chunk;
  }
}

/** `offset` gives the length of all the chunks so far. */
function* valueChunks(value: unknown, type: SchemaType, offset: () => number): Generator<Buffer> {
  if (type.kind === 'simple' || (!holdsParts(value) && sizeOf(value, STEP_BYTES).memory <= STEP_BYTES)) {
    yield encoded(value, type);
    return;
  }
  const given = value as Record<string, unknown>;
  const present = type.fields.filter(({ name, repeated }) => repeated || given[name] !== undefined);
  yield Buffer.from('{');
  for (const [position, { name, repeated, type: fieldType }] of present.entries()) {
    yield Buffer.from(`${position > 0 ? ',' : ''}${JSON.stringify(name)}:`);
    yield* repeated
      ? arrayChunks((given[name] ?? []) as unknown[], fieldType, offset)
      : valueChunks(given[name], fieldType, offset);
  }
  yield Buffer.from('}');
}

function* arrayChunks(items: readonly unknown[], type: SchemaType, offset: () => number): Generator<Buffer> {
  yield Buffer.from('[');
  for (const [position, item] of items.entries()) {
    if (position > 0) yield COMMA;
    if (item instanceof ReplyPart) {
      const { content } = item;
      item.start = offset();
      yield typeof content === 'function' ? encoded(content(), type) : content;
      item.end = offset();
    } else yield* valueChunks(item, type, offset);
  }
  yield Buffer.from(']');
}

export function jsonTextBytes(text: string): number {
  return Buffer.byteLength(JSON.stringify(text));
}
