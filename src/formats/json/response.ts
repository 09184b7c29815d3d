import type { SchemaType } from '../contract/schema-model.js';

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
