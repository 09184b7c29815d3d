import { qualifiedName, type XmlElement } from './element.js';
import { escapeXml } from './escape.js';

/**
 * The namespaces declared by each enclosing element, innermost last. One merged map would have to be copied for every
 * element.
 */
type Scopes = readonly Readonly<Record<string, string>>[];

/**
 * The content of an element, as XML that declares every prefix it uses. The `ambient` namespaces, and no namespace,
 * become whatever default namespace the XML is later put in.
 */
export function contentXml(parent: XmlElement, ambient: readonly string[], scopes: Scopes = [{ '': '' }]): string {
  let xml = '';
  let done = 0;
  for (const child of parent.children) {
    xml += escapeXml(parent.text.slice(done, (done = child.textBefore))) + elementXml(child, ambient, scopes);
  }
  return xml + escapeXml(parent.text.slice(done));
}

function elementXml(element: XmlElement, ambient: readonly string[], outer: Scopes): string {
  const own = ambient.includes(element.namespace) ? { prefix: '', namespace: '' } : element;
  const needed: Record<string, string> = Object.create(null) as Record<string, string>;
  // A prefix that is declared here may be used in a value, as in xsi:type.
  for (const [prefix, namespace] of Object.entries(element.declarations ?? {}))
    if (prefix ? !ambient.includes(namespace) : ambient.length === 0) needed[prefix] = namespace;
  for (const { prefix, namespace } of [own, ...element.attributes.filter((attribute) => attribute.prefix)])
    needed[prefix] = namespace;

  const tag = qualifiedName({ ...own, name: element.name });
  let xml = `<${tag}`;
  for (const [prefix, namespace] of Object.entries(needed).sort()) {
    if (outer.findLast((scope) => Object.hasOwn(scope, prefix))?.[prefix] !== namespace && prefix !== 'xml')
      xml += ` xmlns${prefix && `:${prefix}`}="${escapeXml(namespace)}"`;
  }
  for (const attribute of element.attributes) xml += ` ${qualifiedName(attribute)}="${escapeXml(attribute.value)}"`;
  const content = contentXml(element, ambient, [...outer, needed]);
  return content === '' ? `${xml}/>` : `${xml}>${content}</${tag}>`;
}
