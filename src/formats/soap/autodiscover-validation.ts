import { childNamed, type XmlElement } from '../../xml/element.js';
import type { Library } from '../../xml/libxml2.js';
import { ENVELOPE_NS, NS, type SoapVersion } from '../../xml/namespaces.js';
import { compileSchema } from '../../xml/schema.js';
import { AUTODISCOVER_XSDS } from '../contract/autodiscover-files.js';
import { AUTODISCOVER_NS, type AutodiscoverForm } from '../contract/autodiscover.js';
import type { Envelope } from './envelope.js';
import { Fault } from './fault.js';
import { ignoreHeader } from './validation.js';

/** A schema that validates the Body's child against the Autodiscover XSDs, and the headers that those declare. */
const envelopeSchema = (version: SoapVersion): string => `
  <xs:schema xmlns:xs="${NS.xs}" targetNamespace="${ENVELOPE_NS[version]}" elementFormDefault="qualified">
    <xs:import namespace="${AUTODISCOVER_NS.soap}" schemaLocation="soap.xsd"/>
    <xs:import namespace="${AUTODISCOVER_NS.addressing}" schemaLocation="addressing.xsd"/>
    <xs:element name="Envelope"><xs:complexType>
      <xs:sequence>
        <xs:element name="Header" minOccurs="0"/>
        <xs:element name="Body"><xs:complexType>
          <xs:sequence><xs:any namespace="${AUTODISCOVER_NS.soap}"/></xs:sequence>
          <xs:anyAttribute processContents="skip"/>
        </xs:complexType></xs:element>
      </xs:sequence>
      <xs:anyAttribute processContents="skip"/>
    </xs:complexType></xs:element>
  </xs:schema>`;

const SCHEMAS = new Map([
  ...AUTODISCOVER_XSDS,
  ['soap-1.1.xsd', envelopeSchema('1.1')],
  ['soap-1.2.xsd', envelopeSchema('1.2')],
]);
const validators = new Map<string, Library.XsdValidator>();

function validate({ document }: Envelope, schema: string): void {
  let validator = validators.get(schema);
  if (!validator) validators.set(schema, (validator = compileSchema(SCHEMAS, schema)));
  document.validate(document.root, validator);
}

/**
 * Returns the request element. Throws a Fault for an operation that is not served, and an XmlProblem for invalid XML.
 */
export function validateAutodiscoverRequest(envelope: Envelope, form: AutodiscoverForm, strict: boolean): XmlElement {
  const { document, version, headers, content } = envelope;
  if (form === 'plain') {
    validate(envelope, 'plain.xsd');
    return document.root;
  }
  for (const header of headers) checkHeader(envelope, header, strict);
  if (!content || document.root.name !== 'Envelope')
    throw document.problemAt(document.root, 'It is no SOAP envelope with an operation in its Body.');
  if (content.name !== 'GetUserSettingsRequestMessage')
    throw new Fault('ErrorInvalidOperation', 'Of Autodiscover, only GetUserSettings is served.');
  validate(envelope, `soap-${version}.xsd`);
  return content;
}

/** Validates an Autodiscover request or reply. Use `validateMessage` for a SOAP fault. */
export function validateAutodiscoverMessage(envelope: Envelope, form: AutodiscoverForm, strict: boolean): void {
  if (envelope.document.root.namespace === AUTODISCOVER_NS.plainResponse) validate(envelope, 'plain-response.xsd');
  else if (envelope.content?.name.endsWith('ResponseMessage')) validate(envelope, `soap-${envelope.version}.xsd`);
  else validateAutodiscoverRequest(envelope, form, strict);
}

function checkHeader(envelope: Envelope, header: XmlElement, strict: boolean): void {
  const isOurs = header.namespace === NS.u;
  if (strict && (isOurs || childNamed(header, NS.wsse, 'UsernameToken'))) {
    const what = isOurs ? `header ${header.name.slice(0, 200)}` : 'UsernameToken';
    throw envelope.document.problemAt(header, `Exchange has no ${what}, and this server is strict.`);
  }
  if (![AUTODISCOVER_NS.addressing, AUTODISCOVER_NS.soap].includes(header.namespace)) ignoreHeader(envelope, header);
}
