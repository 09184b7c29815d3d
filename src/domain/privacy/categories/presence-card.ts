import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XmlDocument } from '../../../xml/document.js';
import { attributeOf, childrenNamed, isNamed, type XmlElement } from '../../../xml/element.js';
import { escapeXml } from '../../../xml/escape.js';
import type { Library } from '../../../xml/libxml2.js';
import { XmlProblem } from '../../../xml/problem.js';
import { compileSchema } from '../../../xml/schema.js';
import type { ContactFields, Place, TextField } from '../../book/contact-fields.js';
import { checkedContactFields } from '../../book/field-validation.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { Refusal } from '../../refusal.js';

const NAMESPACE = 'http://schemas.microsoft.com/2006/09/sip/contactcard';

const TEXT_FIELDS = Object.entries<TextField>({
  company: 'CompanyName',
  department: 'Department',
  title: 'JobTitle',
  office: 'OfficeLocation',
});
const PHONES = new Map<string, TextField>([
  ['work', 'BusinessPhone'],
  ['mobile', 'MobilePhone'],
  ['home', 'HomePhone'],
]);
const PLACES: Readonly<Record<string, Place>> = { work: 'Business', home: 'Home', other: 'Other' };
const POSTAL_ADDRESS_PARTS = Object.entries({
  street: 'Street',
  city: 'City',
  state: 'State',
  zipcode: 'PostalCode',
  countryCode: 'CountryOrRegion',
} as const);

let validator: Library.XsdValidator | undefined;

function validated(xml: string): XmlElement {
  const file = join(PACKAGE_ROOT, 'xsd', 'categories', 'contact-card.xsd');
  validator ??= compileSchema(new Map([['card.xsd', readFileSync(file, 'utf8')]]), 'card.xsd');
  const document = XmlDocument.parse(xml);
  try {
    if (!isNamed(document.root, NAMESPACE, 'contactCard'))
      throw new XmlProblem(`It must be a contactCard element in ${NAMESPACE}.`);
    document.validate(document.root, validator);
    return document.root;
  } catch (error) {
    if (!(error instanceof XmlProblem)) throw error;
    // libxml2 lists at most ten of the elements that it expects, which would pass for all that a card may have.
    const reason = error.reason
      .replaceAll(`{${NAMESPACE}}`, '')
      .replace(/This element is not expected\..*/s, `A card has no such element there. Its own are in ${NAMESPACE}.`);
    throw new Refusal('invalid', `The contactCard is not valid. ${reason}`);
  } finally {
    document.dispose();
  }
}

const elementsAt = (parent: XmlElement, ...path: string[]): XmlElement[] =>
  path.reduce((level, name) => level.flatMap((element) => childrenNamed(element, NAMESPACE, name)), [parent]);

/** Validates a Lync contactCard, and returns those of its fields that a persona can show. */
export function readPresenceCard(xml: string): ContactFields {
  const root = validated(xml);
  const contactFields: { [Field in TextField]?: string } = {};
  const take = (field: TextField, elements: readonly XmlElement[]): void => {
    contactFields[field] ??= elements.map(({ text }) => text.trim()).find(Boolean);
  };
  const typeOf = (element: XmlElement): string => attributeOf(element, 'type')?.trim() ?? 'work';
  take('DisplayName', elementsAt(root, 'identity', 'name', 'displayName'));
  take('EmailAddress1', elementsAt(root, 'identity', 'email'));
  take(
    'BusinessHomePage',
    elementsAt(root, 'url').filter((url) => typeOf(url) !== 'voicemail'),
  );
  for (const [name, field] of TEXT_FIELDS) take(field, elementsAt(root, name));
  for (const phone of elementsAt(root, 'phone')) {
    const numbers = elementsAt(phone, 'uri').map((uri) => ({
      ...uri,
      text: uri.text.replace(/^\s*tel:|;phone-context=.*/gi, ''),
    }));
    take(PHONES.get(typeOf(phone)) ?? 'OtherTelephone', [...elementsAt(phone, 'displayString'), ...numbers]);
  }
  for (const address of elementsAt(root, 'address'))
    for (const [name, part] of POSTAL_ADDRESS_PARTS)
      take(`${PLACES[typeOf(address)] ?? 'Other'}${part}`, elementsAt(address, name));
  return checkedContactFields(contactFields);
}

const element = (name: string, text: string | undefined): string =>
  text === undefined ? '' : `<${name}>${escapeXml(text)}</${name}>`;

/** Writes a directory entry's fields as a Lync contactCard. */
export function writePresenceCard(contactFields: ContactFields): string {
  let xml = `<contactCard xmlns="${NAMESPACE}"><identity><name>${element('displayName', contactFields.DisplayName)}</name>`;
  xml += `${element('email', contactFields.EmailAddress1)}</identity>`;
  for (const [name, field] of TEXT_FIELDS) xml += element(name, contactFields[field]);
  for (const [type, field] of PHONES) {
    const number = contactFields[field];
    if (number === undefined) continue;
    // Only a number with its country code makes a tel URI by itself.
    const uri = /^\+[\d ().-]+$/.test(number) ? `tel:${number.replace(/[^+\d]/g, '')}` : undefined;
    xml += `<phone type="${type}">${element('uri', uri)}${element('displayString', number)}</phone>`;
  }
  return `${xml}</contactCard>`;
}
