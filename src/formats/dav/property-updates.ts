import { parseXml } from '../../xml/document.js';
import { elementsOf, type XmlAttribute, type XmlElement } from '../../xml/element.js';
import { XmlProblem } from '../../xml/problem.js';
import { contentXml } from '../../xml/serialize.js';
import { badRequest } from './dav-refusal.js';
import { type DavName, davNameOf } from './names.js';
import { MAX_PROPERTIES } from './property-selection.js';
import { checkCount, childrenOf, hasUndeclaredPrefix } from './request-xml.js';

/** What a PROPPATCH or an extended MKCOL leaves of each property that it names: its element, or nothing. */
export type PropertyUpdates = ReadonlyMap<DavName, XmlElement | undefined>;

const languageOf = ({ attributes }: XmlElement): XmlAttribute | undefined =>
  attributes.find(({ prefix, name }) => prefix === 'xml' && name === 'lang');

/** A later instruction for a property replaces an earlier one. A property keeps the language that it inherits. */
export function parsePropertyUpdates(root: XmlElement): PropertyUpdates {
  const updates = new Map<DavName, XmlElement | undefined>();
  for (const instruction of root.children) {
    const action = davNameOf(instruction);
    if (action !== 'd:set' && action !== 'd:remove') continue;
    for (const prop of childrenOf(instruction, 'd:prop')) {
      const inherited = languageOf(prop) ?? languageOf(instruction) ?? languageOf(root);
      for (const property of prop.children) {
        const attributes = [...property.attributes, ...(inherited && !languageOf(property) ? [inherited] : [])];
        updates.set(davNameOf(property), action === 'd:set' ? { ...property, attributes } : undefined);
      }
    }
  }
  checkCount(updates.size, MAX_PROPERTIES, 'properties');
  if (updates.size === 0) throw badRequest('The body sets or removes no property.');
  return updates;
}

/** The element as XML that declares every prefix it uses. */
export const propertyXml = (property: XmlElement): string =>
  contentXml({ ...property, text: '', children: [{ ...property, textBefore: 0 }] }, []);

/** Reads what `propertyXml` wrote. Undefined for any other text, which a client of another protocol may have stored. */
export function parseStoredProperty(name: DavName, xml: string | undefined): XmlElement | undefined {
  if (xml === undefined) return undefined;
  try {
    const property = parseXml(xml);
    return davNameOf(property) === name && !hasUndeclaredPrefix(property) ? property : undefined;
  } catch (error) {
    if (error instanceof XmlProblem) return undefined;
    throw error;
  }
}

export const hrefsIn = (property: XmlElement): string[] =>
  [...elementsOf(property)].flatMap((each) => (davNameOf(each) === 'd:href' ? each.text.trim() : []));
