import { sizeOf } from '../../domain/reply/size.js';
import type { SchemaType } from '../contract/schema-model.js';

/** A value that takes more memory than this is written a field at a time. */
const STEP_BYTES = 2 ** 20;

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

/** The text of `jsonValue` in UTF-8, a short step at a time. */
export function* jsonChunks(value: unknown, type: SchemaType): Generator<Buffer> {
  if (type.kind === 'simple' || sizeOf(value, STEP_BYTES).memory <= STEP_BYTES) {
    yield Buffer.from(JSON.stringify(jsonValue(value, type)));
    return;
  }
  const given = value as Record<string, unknown>;
  const present = type.fields.filter(({ name, repeated }) => repeated || given[name] !== undefined);
  yield Buffer.from('{');
  for (const [position, { name, repeated, type: fieldType }] of present.entries()) {
    yield Buffer.from(`${position > 0 ? ',' : ''}${JSON.stringify(name)}:`);
    yield* repeated ? arrayChunks((given[name] ?? []) as unknown[], fieldType) : jsonChunks(given[name], fieldType);
  }
  yield Buffer.from('}');
}

function* arrayChunks(items: readonly unknown[], type: SchemaType): Generator<Buffer> {
  yield Buffer.from('[');
  for (const [position, item] of items.entries()) {
    if (position > 0) yield Buffer.from(',');
    yield* jsonChunks(item, type);
  }
  yield Buffer.from(']');
}

export function jsonTextBytes(text: string): number {
  return Buffer.byteLength(JSON.stringify(text));
}
