import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withoutDeclaration } from '../../xml/document.js';
import { ENVELOPE_NS, NS, type SoapVersion } from '../../xml/namespaces.js';
import { XmlProblem } from '../../xml/problem.js';
import { type Contract, SCHEMA_IMPORTS } from '../contract/contract.js';

interface Validator {
  validateXML(xml: { file: string }, schemaPath: string): Promise<unknown>;
}

const MESSAGE = /\[(?:error|fatal)\] (.*?) \((\d+):(\d+)\)/;
const HOW_TO_GET = 'Install a JDK, then run `npm install xsd-schema-validator`.';

const envelopeSchema = (version: SoapVersion): string => `
  <xs:schema xmlns:xs="${NS.xs}" xmlns:s="${ENVELOPE_NS[version]}" targetNamespace="${ENVELOPE_NS[version]}"
             elementFormDefault="qualified">
    ${SCHEMA_IMPORTS}
    <xs:complexType name="Open">
      <xs:sequence><xs:any processContents="lax" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
      <xs:anyAttribute processContents="lax"/>
    </xs:complexType>
    <xs:element name="Fault" type="s:Open"/>
    <xs:element name="Envelope">
      <xs:complexType>
        <xs:sequence>
          <xs:element name="Header" type="s:Open" minOccurs="0"/>
          <xs:element name="Body">
            <xs:complexType><xs:sequence><xs:any/></xs:sequence><xs:anyAttribute processContents="lax"/></xs:complexType>
          </xs:element>
        </xs:sequence>
        <xs:anyAttribute processContents="lax"/>
      </xs:complexType>
    </xs:element>
  </xs:schema>`;

/**
 * Validates a well-formed envelope with no DOCTYPE in Xerces. It starts a JVM, so it is too slow for serving requests.
 */
export async function xercesProblem(
  text: string,
  version: SoapVersion,
  { schemas }: Contract,
): Promise<XmlProblem | undefined> {
  const validator = await loadValidator();
  const folder = await mkdtemp(join(tmpdir(), 'ucs-xerces-'));
  try {
    const files = { 'envelope.xsd': envelopeSchema(version), 'message.xml': withoutDeclaration(text) };
    for (const [name, content] of [...schemas, ...Object.entries(files)]) await writeFile(join(folder, name), content);
    await validator.validateXML({ file: join(folder, 'message.xml') }, join(folder, 'envelope.xsd'));
    return undefined;
  } catch (error) {
    const { message } = error as Error;
    const [, reason, line, position] = MESSAGE.exec(message) ?? [];
    if (reason === undefined) throw new Error(`Xerces did not run: ${message}. ${HOW_TO_GET}`, { cause: error });
    return new XmlProblem(reason, { line: Number(line), position: Number(position) });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function loadValidator(): Promise<Validator> {
  // Named through a variable, so that the build works where this optional package is absent.
  const name = 'xsd-schema-validator';
  try {
    return ((await import(name)) as { default: Validator }).default;
  } catch (error) {
    throw new Error(`--xerces needs the optional package ${name}. ${HOW_TO_GET}`, { cause: error });
  }
}
