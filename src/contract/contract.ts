import { parseXml } from '../xml/document.js';
import { attributeOf, childNamed, childrenNamed, type XmlName } from '../xml/element.js';
import { type Library, loadXmlParser } from '../xml/libxml2.js';
import { compileSchema } from '../xml/schema.js';
import { WSDL_TEXT, XSD_TEXTS } from './files.js';
import { NS, prefixOf } from './namespaces.js';
import { SchemaModel } from './schema-model.js';

/** The WSDL and the XSDs, ready for use. */
export interface Contract {
  readonly operations: ReadonlySet<string>;
  readonly model: SchemaModel;
  readonly validator: Library.XsdValidator;
  /** Whether an XSD has a global element of this name. */
  declares(element: XmlName): boolean;
}

/** The imports that bring all of our schemas into another one that lies beside them. */
export const SCHEMA_IMPORTS =
  `<xs:import namespace="${NS.m}" schemaLocation="messages.xsd"/>` +
  `<xs:import namespace="${NS.u}" schemaLocation="context.xsd"/>`;

let loading: Promise<Contract> | undefined;

/** Loads the contract once for the process, and the XML parser with it. */
export function loadContract(): Promise<Contract> {
  return (loading ??= load());
}

async function load(): Promise<Contract> {
  await loadXmlParser();
  const portType = childNamed(parseXml(WSDL_TEXT), NS.wsdl, 'portType');
  const all = `<xs:schema xmlns:xs="${NS.xs}">${SCHEMA_IMPORTS}</xs:schema>`;
  const model = new SchemaModel(XSD_TEXTS.values());
  return {
    operations: new Set(childrenNamed(portType, NS.wsdl, 'operation').map((node) => attributeOf(node, 'name') ?? '')),
    model,
    declares: ({ namespace, name }) => model.elements.has(`${prefixOf(namespace) ?? ''}:${name}`),
    validator: compileSchema(new Map([...XSD_TEXTS, ['all.xsd', all]]), 'all.xsd'),
  };
}
