import type { XmlName } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { NS } from '../../xml/namespaces.js';

/** The name of an element: `d:getetag` in a namespace that every reply declares, or else `{namespace}name`. */
export type DavName = string;

const NAMESPACES = {
  d: 'DAV:',
  card: 'urn:ietf:params:xml:ns:carddav',
  cs: 'http://calendarserver.org/ns/',
  u: NS.u,
};
/** No other prefix may be bound to the namespace of `xml`. */
const PREFIXES = new Map([
  ...Object.entries(NAMESPACES).map(([prefix, namespace]) => [namespace, prefix] as const),
  ['http://www.w3.org/XML/1998/namespace', 'xml'],
]);
const DECLARATIONS = Object.entries(NAMESPACES)
  .map(([prefix, namespace]) => ` xmlns:${prefix}="${namespace}"`)
  .join('');

export const DAV_NAMESPACE = NAMESPACES.d;
export const XML_CONTENT_TYPE = 'application/xml; charset=utf-8';

export function davNameOf({ namespace, name }: Pick<XmlName, 'namespace' | 'name'>): DavName {
  const prefix = PREFIXES.get(namespace);
  return prefix ? `${prefix}:${name}` : `{${namespace}}${name}`;
}

/** `content` is XML. */
export function element(name: DavName, content = ''): string {
  let [tag, declaration] = [name, ''];
  if (name.startsWith('{')) {
    const end = name.lastIndexOf('}');
    tag = name.slice(end + 1);
    if (end > 1) [tag, declaration] = [`x:${tag}`, ` xmlns:x="${escapeXml(name.slice(1, end))}"`];
  }
  return content === '' ? `<${tag}${declaration}/>` : `<${tag}${declaration}>${content}</${tag}>`;
}

export const hrefElement = (href: string): string => `<d:href>${escapeXml(href)}</d:href>`;

export const documentStart = (root: DavName): string =>
  `<?xml version="1.0" encoding="utf-8"?>\n<${root}${DECLARATIONS}>`;

export const xmlDocument = (root: DavName, content: string): string => `${documentStart(root)}${content}</${root}>`;
