import { type Properties, propertiesResponse } from '../../formats/dav/multistatus.js';
import { type DavName, element, hrefElement } from '../../formats/dav/names.js';
import type { PropertySelection } from '../../formats/dav/property-selection.js';
import { hrefsIn, parseStoredProperty, propertyXml } from '../../formats/dav/property-updates.js';
import type { XmlElement } from '../../xml/element.js';
import { isApple } from './clients.js';
import type { DavRequest } from './dav-request.js';
import { isProtected, LIVE_IN_ALLPROP, LIVE_PROPERTIES } from './live-properties.js';
import type { Resource } from './resources.js';
import { VCardProperties } from './vcard-properties.js';

// Reads the properties of a resource: those that we work out, and those that clients have stored.

async function storedOn(resource: Resource): Promise<ReadonlyMap<string, string>> {
  if (resource.kind === 'home') return resource.storedProperties();
  return resource.kind === 'collection' ? (await resource.state()).storedProperties : new Map();
}

async function storedProperty(resource: Resource, name: DavName): Promise<XmlElement | undefined> {
  return isProtected(name) ? undefined : parseStoredProperty(name, (await storedOn(resource)).get(name));
}

async function xmlOf(request: DavRequest, resource: Resource, name: DavName): Promise<string | undefined> {
  const value = await LIVE_PROPERTIES.get(name)?.(resource, request);
  if (value !== undefined) return element(name, typeof value === 'string' ? value : value.map(hrefElement).join(''));
  const stored = await storedProperty(resource, name);
  return stored && propertyXml(stored);
}

/** Undefined unless the property is a list of hrefs. */
export async function hrefsOf(
  request: DavRequest,
  resource: Resource,
  name: DavName,
): Promise<readonly string[] | undefined> {
  const value = await LIVE_PROPERTIES.get(name)?.(resource, request);
  if (value !== undefined) return typeof value === 'string' ? undefined : value;
  const stored = await storedProperty(resource, name);
  const hrefs = stored ? hrefsIn(stored) : [];
  return hrefs.length > 0 ? hrefs : undefined;
}

async function unnamedIn({ kind }: PropertySelection, resource: Resource): Promise<DavName[]> {
  if (kind === 'prop') return [];
  const stored = [...(await storedOn(resource)).keys()];
  if (kind === 'propname') return [...LIVE_PROPERTIES.keys(), ...stored];
  return [...LIVE_IN_ALLPROP, ...stored.filter((name) => name !== 'card:addressbook-description')];
}

export async function propertiesOf(
  request: DavRequest,
  resource: Resource,
  selection: PropertySelection,
): Promise<Properties> {
  if (resource.kind === 'vcard' && resource.vcard) {
    const own = new VCardProperties(selection, isApple(request.headers));
    const shared = await propertiesOf(request, { ...resource, vcard: undefined }, own.rest);
    return own.of(resource.vcard, resource.photo, shared);
  }
  let [found, missing] = ['', ''];
  for (const name of new Set([...(await unnamedIn(selection, resource)), ...selection.names])) {
    const xml = await xmlOf(request, resource, name);
    if (xml !== undefined) found += selection.kind === 'propname' ? element(name) : xml;
    else if (selection.names.includes(name)) missing += element(name);
  }
  return { found, missing };
}

export async function responseFor(
  request: DavRequest,
  resource: Resource,
  selection: PropertySelection,
): Promise<string> {
  return propertiesResponse(resource.href, await propertiesOf(request, resource, selection));
}
