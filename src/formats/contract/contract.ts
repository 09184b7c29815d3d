import { parseXml } from '../../xml/document.js';
import { attributeOf, childNamed, childrenNamed, type XmlName } from '../../xml/element.js';
import { type Library, loadXmlParser } from '../../xml/libxml2.js';
import { NS, prefixOf } from '../../xml/namespaces.js';
import { compileSchema } from '../../xml/schema.js';
import { type Wsdl, WSDLS, XSD_TEXTS } from './files.js';
import { type Field, SchemaModel } from './schema-model.js';
import { strictSchema } from './strict.js';

/** The imports that bring all of our schemas into another one that lies beside them. */
export const SCHEMA_IMPORTS =
  `<xs:import namespace="${NS.m}" schemaLocation="messages.xsd"/>` +
  `<xs:import namespace="${NS.u}" schemaLocation="extensions.xsd"/>`;

interface Messages {
  readonly request: Field;
  readonly response: Field;
}

/** The WSDL and the XSDs, ready for use. */
export class Contract {
  /** The WSDL of each operation, including the operations that a strict contract does not declare. */
  readonly operations: ReadonlyMap<string, Wsdl>;
  readonly schemas: ReadonlyMap<string, string>;
  readonly model: SchemaModel;
  readonly validator: Library.XsdValidator;
  private readonly messages = new Map<string, Messages>();

  /** A strict contract has only what Exchange has too. */
  constructor(readonly strict: boolean) {
    this.operations = new Map(WSDLS.flatMap((wsdl) => operationsIn(wsdl).map((name) => [name, wsdl])));
    this.schemas = new Map([...XSD_TEXTS].map(([name, text]) => [name, strict ? strictSchema(text) : text]));
    this.model = new SchemaModel(this.schemas.values());
    const all = `<xs:schema xmlns:xs="${NS.xs}">${SCHEMA_IMPORTS}</xs:schema>`;
    this.validator = compileSchema(new Map([...this.schemas, ['all.xsd', all]]), 'all.xsd');
  }

  /** The elements of an operation's request and of its response. */
  messagesOf(operation: string): Messages {
    const known = this.messages.get(operation);
    if (known) return known;
    const name = `${this.operations.get(operation)?.prefix ?? ''}:${operation}`;
    // Exchange names the reply of GetPersona unlike all others.
    const suffix = operation === 'GetPersona' ? 'ResponseMessage' : 'Response';
    const messages = { request: this.model.element(name), response: this.model.element(name + suffix) };
    this.messages.set(operation, messages);
    return messages;
  }

  /** Whether an XSD has a global element of this name. */
  declares({ namespace, name }: XmlName): boolean {
    return this.model.elements.has(`${prefixOf(namespace) ?? ''}:${name}`);
  }
}

function operationsIn({ text }: Wsdl): string[] {
  const portType = childNamed(parseXml(text), NS.wsdl, 'portType');
  return childrenNamed(portType, NS.wsdl, 'operation').map((node) => attributeOf(node, 'name') ?? '');
}

const loaded = new Map<boolean, Contract>();

/** Loads a contract once for the process, and the XML parser with it. */
export async function loadContract(strict = false): Promise<Contract> {
  await loadXmlParser();
  let contract = loaded.get(strict);
  if (!contract) loaded.set(strict, (contract = new Contract(strict)));
  return contract;
}
