// Writes the TypeScript types of the contract from the XSDs. Every build runs it.
import { writeFileSync } from 'node:fs';
import { loadContract } from '../src/formats/contract/contract.js';
import type { Field, SchemaType } from '../src/formats/contract/schema-model.js';

const reference = (type: SchemaType): string =>
  type.kind === 'complex'
    ? type.name
    : type.values.length > 0 && type.name
      ? type.name
      : type.primitive.replace('xml', 'string');

const member = ({ name, optional, repeated, type, documentation }: Field): string =>
  `  /** ${documentation} */\n  ${name}${optional ? '?' : ''}: ${reference(type)}${repeated ? '[]' : ''};\n`;

function declaration(type: SchemaType): string[] {
  if (type.kind === 'complex' && type.fields.length === 0)
    return [`export type ${type.name} = Record<string, never>;\n`];
  if (type.kind === 'complex') return [`export interface ${type.name} {\n${type.fields.map(member).join('')}}\n`];
  if (type.values.length === 0) return [];
  return [`export type ${reference(type)} =${type.values.map((value) => `\n  | '${value}'`).join('')};\n`];
}

const contract = await loadContract();

function table(name: string, side: 'request' | 'response'): string {
  const members = [...contract.operations.keys()].map((operation) =>
    member({ ...contract.messagesOf(operation)[side], name: operation }),
  );
  return `export interface ${name} {\n${members.join('')}}\n`;
}

writeFileSync(
  new URL('../src/formats/contract/types.generated.ts', import.meta.url),
  [
    '// Generated from xsd/ by `npm run build`. Change the XSDs, not this file.\n',
    `export const OPERATION_NAMES = [\n${[...contract.operations.keys()].map((name) => `  '${name}',\n`).join('')}] as const;\n`,
    table('Requests', 'request'),
    table('Responses', 'response'),
    ...[...contract.model.types.values()].flatMap(declaration),
  ].join('\n'),
);
