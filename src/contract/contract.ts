import { parseXml } from '../xml/document.js';
import { attributeOf, childNamed, childrenNamed, type XmlName } from '../xml/element.js';
import { type Library, loadXmlParser } from '../xml/libxml2.js';
import { compileSchema } from '../xml/schema.js';
import { WSDL_TEXT, XSD_TEXTS } from './files.js';
import { NS, prefixOf } from './namespaces.js';
import { SchemaModel } from './schema-model.js';
import { asInExchange } from './strict.js';

/** The imports that bring all of our schemas into another one that lies beside them. */
export const SCHEMA_IMPORTS =
  `<xs:import namespace="${NS.m}" schemaLocation="messages.xsd"/>` +
  `<xs:import namespace="${NS.u}" schemaLocation="context.xsd"/>`;

/** The WSDL and the XSDs, ready for use. */
export class Contract {
  /** All of the WSDL's, whether or not a strict contract declares them. */
  readonly operations: ReadonlySet<string>;
  readonly schemas: ReadonlyMap<string, string>;
  readonly model: SchemaModel;
  readonly validator: Library.XsdValidator;

  /** A strict contract has only what Exchange has too. */
  constructor(readonly strict: boolean) {
    const portType = childNamed(parseXml(WSDL_TEXT), NS.wsdl, 'portType');
    this.operations = new Set(
      childrenNamed(portType, NS.wsdl, 'operation').map((node) => attributeOf(node, 'name') ?? ''),
    );
    this.schemas = new Map([...XSD_TEXTS].map(([name, text]) => [name, strict ? asInExchange(text) : text]));
    this.model = new SchemaModel(this.schemas.values());
    const all = `<xs:schema xmlns:xs="${NS.xs}">${SCHEMA_IMPORTS}</xs:schema>`;
    this.validator = compileSchema(new Map([...this.schemas, ['all.xsd', all]]), 'all.xsd');
  }

  /** Whether an XSD has a global element of this name. */
  declares({ namespace, name }: XmlName): boolean {
    return this.model.elements.has(`${prefixOf(namespace) ?? ''}:${name}`);
  }
}

const loaded = new Map<boolean, Contract>();

/** Loads a contract once for the process, and the XML parser with it. */
export async function loadContract(strict = false): Promise<Contract> {
  await loadXmlParser();
  let contract = loaded.get(strict);
  if (!contract) loaded.set(strict, (contract = new Contract(strict)));
  return contract;
}
