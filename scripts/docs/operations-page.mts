import type { Contract } from '../../src/formats/contract/contract.js';
import type { ComplexType, Field, SchemaType } from '../../src/formats/contract/schema-model.js';
import { blocks, escaped, headingLink, table } from './markdown.mjs';

/** The WSDLs list their operations by topic, so a topic runs from its first operation to the first of the next. */
const TOPICS = [
  { first: 'AddNewImContactToGroup', title: 'The IM list', rules: 'im-list.md' },
  { first: 'FindPeople', title: 'People', rules: 'address-book.md' },
  { first: 'GetFolder', title: 'Folders and items', rules: 'address-book.md' },
  { first: 'SyncFolderItems', title: 'Sync and notifications', rules: 'address-book.md' },
  { first: 'GetImListChanges', title: 'The change feed', rules: 'bridge.md' },
  { first: 'SetContainerMembers', title: 'Privacy and presence', rules: 'privacy.md' },
];

const fieldsOf = (type: SchemaType): readonly Field[] => (type.kind === 'complex' ? type.fields : []);

/** The types of our own namespace. Exchange's are too many to print. */
function ownTypes(contract: Contract): Set<SchemaType> {
  return new Set([...contract.model.types].filter(([name]) => name.startsWith('u:')).map(([, type]) => type));
}

class FieldTables {
  /** The types that a table has linked to, each of which needs a section. */
  readonly linkedTypes = new Set<ComplexType>();

  constructor(private readonly linkableTypes: ReadonlySet<SchemaType>) {}

  table(title: string, fields: readonly Field[]): string {
    return table(
      [title, 'Type', 'Meaning'],
      fields
        .filter(({ type }) => type.name !== 'NotServedType')
        .map((field) => [
          `\`${field.isAttribute ? '@' : ''}${field.name}${field.repeated ? '[]' : ''}${field.optional ? '?' : ''}\``,
          this.typeCell(field.type),
          escaped(field.documentation),
        ]),
    );
  }

  private typeCell(type: SchemaType): string {
    if (type.kind === 'simple') return type.values.map((value) => `\`${value}\``).join(', ') || type.primitive;
    if (!this.linkableTypes.has(type)) return type.name;
    this.linkedTypes.add(type);
    return headingLink(type.name);
  }
}

function operationSection(contract: Contract, tables: FieldTables, operation: string): string {
  const { request, response } = contract.messagesOf(operation);
  const statusFields = fieldsOf(contract.messagesOf('SetImGroup').response.type).map(({ name }) => name);
  const results = fieldsOf(response.type).find(({ name }) => name === 'ResponseMessages');
  const result = results && fieldsOf(results.type)[0];
  return blocks(
    `### ${operation}`,
    escaped(request.documentation),
    tables.table('Request', fieldsOf(request.type)),
    tables.table(
      result ? `Each \`${result.name}\`` : 'Reply',
      fieldsOf((result ?? response).type).filter(({ name }) => !statusFields.includes(name)),
    ),
  );
}

/** The text of docs/operations.md. */
export function operationsPage(contract: Contract): string {
  const names = [...contract.operations.keys()];
  const starts = TOPICS.map(({ first }) => names.indexOf(first));
  if (starts[0] !== 0 || starts.some((start, index) => start <= (starts[index - 1] ?? -1)))
    throw new Error('TOPICS does not follow the order of the operations in the WSDLs.');
  const topics = TOPICS.map((topic, index) => ({
    ...topic,
    operations: names.slice(starts[index], starts[index + 1]),
  }));

  const tables = new FieldTables(ownTypes(contract));
  const sections = topics.flatMap(({ title, rules, operations }) => [
    `## ${title}`,
    `The rules are in [${rules}](${rules}).`,
    ...operations.map((operation) => operationSection(contract, tables, operation)),
  ]);
  sections.push('## Types');
  // The set grows during the loop, as one type links to another.
  for (const { name, fields } of tables.linkedTypes) sections.push(`### ${name}`, tables.table('Field', fields));

  return `${blocks(
    '<!-- Generated from xsd/ by `npm run docs`. -->',
    '# Operations',
    `[Calling](calling.md) shows how to send an operation, and [fixtures/](../fixtures) has sample requests and replies.

Below, \`@\` marks an attribute, \`[]\` a field that may repeat, and \`?\` one that is optional or one of a choice. Every
reply, or each result under its \`ResponseMessages\`, also has \`@ResponseClass\` and \`ResponseCode\`. Types without a link
are documented in [xsd/](../xsd), as are the fields of Exchange's that are only refused.`,
    table(
      ['Topic', 'Operations'],
      topics.map(({ title, operations }) => [headingLink(title), operations.map(headingLink).join(', ')]),
    ),
    ...sections,
  )}\n`;
}
