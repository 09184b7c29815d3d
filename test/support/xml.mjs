// Reads XML with fast-xml-parser, so that the product's parser does not judge the product's writer.
import { XMLParser, XMLValidator } from 'fast-xml-parser';

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  cdataPropName: '#cdata',
  commentPropName: '#comment',
  ignorePiTags: true,
  maxNestedTags: Infinity,
  parseTagValue: false,
  trimValues: false,
  // Its own decoding lets unknown entities through, and comes too late to tell a line end from &#10; in an attribute.
  processEntities: false,
  // It refuses or renames tags such as __proto__ unless they are marked. It passes a self-closing tag through twice.
  transformTagName: (name) => (name.startsWith('<') ? name : `<${name}`),
});

const ENTITIES = new Map(Object.entries({ '&lt;': '<', '&gt;': '>', '&amp;': '&', '&quot;': '"', '&apos;': "'" }));
const FORBIDDEN_CHARACTER = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const CDATA_COMMENT_OR_DECLARATION = /<!\[CDATA\[[^]*?\]\]>|<!--([^]*?)-->|<!DOCTYPE|<\?xml\s/g;
const PREDECLARED = new Map([['xml', 'http://www.w3.org/XML/1998/namespace']]);

const scopes = new WeakMap();

function refuse(reason) {
  throw new Error(`The XML is not well-formed: ${reason}`);
}

/** XMLValidator misses the faults that are checked after it here, and those that are refused as the tree is built. */
function validate(xml) {
  const { err } = XMLValidator.validate(xml);
  if (err) refuse(`${err.msg} (line ${err.line})`);
  if (FORBIDDEN_CHARACTER.test(xml)) refuse('it holds a forbidden character.');
  for (const { 0: markup, 1: comment, index } of xml.replace(/^\uFEFF/, '').matchAll(CDATA_COMMENT_OR_DECLARATION)) {
    if (markup === '<!DOCTYPE') throw new Error('The XML has a DOCTYPE, which the product never writes.');
    if (markup.startsWith('<?') && index > 0) refuse('its declaration is not at the start.');
    if (comment && /--|-$/.test(comment)) refuse('a comment holds --.');
  }
}

function characterOf(reference) {
  if (ENTITIES.has(reference)) return ENTITIES.get(reference);
  const [, decimal, hex] = /^&#(?:(\d+)|x([\da-fA-F]+));$/.exec(reference) ?? refuse(`${reference} is unknown.`);
  const code = decimal ? Number(decimal) : parseInt(hex, 16);
  if (code > 0x10ffff || FORBIDDEN_CHARACTER.test(String.fromCodePoint(code))) refuse(`${reference} is forbidden.`);
  return String.fromCodePoint(code);
}

const decode = (raw) => raw.replace(/&[^&;]*;?/g, characterOf);
const textValue = (raw) => (raw.includes(']]>') ? refuse('text holds ]]>.') : decode(raw));
const attributeValue = (raw) =>
  raw.includes('<') ? refuse('an attribute holds <.') : decode(raw.replace(/[\t\n]/g, ' '));

const tagOf = (node) => Object.keys(node).find((key) => key.startsWith('<'));
const isDeclaration = ([name]) => name === 'xmlns' || name.startsWith('xmlns:');

function resolveName(qualifiedName, scope, defaultNamespace) {
  const [, prefix = '', name] = /^(?:([^:]+):)?([^:]+)$/.exec(qualifiedName) ?? refuse(`${qualifiedName} is no name.`);
  const namespace = prefix ? scope.get(prefix) || refuse(`the prefix ${prefix} is not declared.`) : defaultNamespace;
  return { namespace, prefix, name };
}

function toElement(node, outerScope, textBefore) {
  const written = Object.entries(node[':@'] ?? {}).map(([key, raw]) => [key.slice(1), attributeValue(raw)]);
  const declared = written.filter(isDeclaration).map(([name, namespace]) => [name.slice('xmlns:'.length), namespace]);
  const scope = declared.length > 0 ? new Map([...outerScope, ...declared]) : outerScope;
  const attributes = written
    .filter((attribute) => !isDeclaration(attribute))
    .map(([name, value]) => ({ ...resolveName(name, scope, ''), value }));
  if (new Set(attributes.map(({ namespace, name }) => `${name} ${namespace}`)).size < attributes.length)
    refuse('an attribute is repeated.');

  const tag = tagOf(node);
  const children = [];
  let text = '';
  for (const child of node[tag]) {
    if ('#text' in child) text += textValue(child['#text']);
    else if ('#cdata' in child) text += child['#cdata'][0]['#text'];
    else if (tagOf(child)) children.push(toElement(child, scope, text.length));
  }
  const element = { ...resolveName(tag.slice(1), scope, scope.get('') ?? ''), attributes, children, text, textBefore };
  scopes.set(element, scope);
  return element;
}

/**
 * The root of a document, as `{ namespace, prefix, name, attributes, children, text, textBefore }`. `text` is the
 * element's own text and CDATA, and `textBefore` is how much of its parent's text precedes it. Throws if the XML is
 * not well-formed.
 */
export function parseXml(xml) {
  validate(xml);
  const roots = parser.parse(xml).filter(tagOf);
  if (roots.length !== 1 || !xml.trimEnd().endsWith('>')) refuse('there is more than the root element.');
  return toElement(roots[0], PREDECLARED, 0);
}

/** A Map of the namespaces in scope at an element, by prefix. The default namespace has the empty prefix. */
export const namespacesAt = (element) => scopes.get(element);

/** The value of an attribute that is in no namespace. */
export const attributeOf = (element, name) =>
  element?.attributes.find((attribute) => attribute.name === name && attribute.namespace === '')?.value;

/** The element and all below it, in document order. */
export function* elementsOf(element) {
  yield element;
  for (const child of element.children) yield* elementsOf(child);
}

/** The header elements of a SOAP envelope, and the element in its Body. */
export function partsOf(envelope) {
  const childrenOf = (part) =>
    envelope.children.find(({ namespace, name }) => name === part && namespace === envelope.namespace)?.children ?? [];
  return { headers: childrenOf('Header'), content: childrenOf('Body')[0] };
}
