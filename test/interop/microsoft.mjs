import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run, scratchFolder } from '../support/command.mjs';
import { withoutDepartures } from '../support/departures.mjs';
import { NS } from '../support/envelope.mjs';
import { loadContract, OPERATIONS } from '../support/internals.mjs';
import { outsideFolder, succeed } from '../support/tools.mjs';
import { parseXml, partsOf } from '../support/xml.mjs';

const strict = await loadContract(true);

export const SCHEMA = outsideFolder('EXCHANGE_SCHEMA_DIR', "Microsoft's services.wsdl, messages.xsd and types.xsd");
export const EXAMPLES = outsideFolder('EXCHANGE_EXAMPLES_DIR', "the envelopes of Microsoft's EWS reference");

export const NOT_IN_EXCHANGE = OPERATIONS.map(({ name }) => name).filter(
  (name) => !strict.model.elements.has(`m:${name}`),
);

export const contentOf = (text) => partsOf(parseXml(text)).content;

/** Microsoft's schema has no envelope. This one demands that every header and the Body's child be declared in it. */
const envelopeSchema = () => `
  <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:s="${NS.soap11}" targetNamespace="${NS.soap11}" elementFormDefault="qualified">
    <xs:import namespace="${NS.m}" schemaLocation="${pathToFileURL(join(SCHEMA.path, 'messages.xsd'))}"/>
    <xs:complexType name="Declared"><xs:sequence><xs:any minOccurs="0" maxOccurs="unbounded"/></xs:sequence></xs:complexType>
    <xs:element name="Envelope">
      <xs:complexType>
        <xs:sequence><xs:element name="Header" type="s:Declared" minOccurs="0"/><xs:element name="Body" type="s:Declared"/></xs:sequence>
      </xs:complexType>
    </xs:element>
  </xs:schema>`;

function layOut(envelopes) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'envelope.xsd'), envelopeSchema());
  const files = envelopes.map((text, index) => {
    writeFileSync(join(cwd, `${index}.xml`), withoutDepartures(text));
    return `${index}.xml`;
  });
  return { cwd, files };
}

/** Each judge gives one verdict for each envelope: "valid", or its complaint. It allows the named DEPARTURES. */
export const JUDGES = {
  async libxml2(envelopes) {
    const { cwd, files } = layOut(envelopes);
    const lines = (
      await run('xmllint', ['--noout', '--nonet', '--schema', 'envelope.xsd', ...files], { cwd })
    ).stderr.split('\n');
    return files.map((file) =>
      lines.includes(`${file} validates`)
        ? 'valid'
        : (lines.find((line) => line.startsWith(`${file}:`)) ?? lines.join('\n')),
    );
  },

  async Xerces(envelopes) {
    const { cwd, files } = layOut(envelopes);
    const { stdout } = await succeed(
      'java',
      [new URL('Judge.java', import.meta.url).pathname, 'envelope.xsd', ...files],
      { cwd },
    );
    return stdout.trimEnd().split('\n');
  },
};
