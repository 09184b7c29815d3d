import type { XmlDocument } from '../../xml/document.js';
import { elementsOf, type XmlElement } from '../../xml/element.js';
import { overLimit } from '../../xml/problem.js';
import type { SchemaType } from '../contract/schema-model.js';

/** Each value gets its own copy of the declarations that it inherits, so a small message could otherwise fill the heap. */
const MAX_GROWTH_FACTOR = 8;

/** The prefixes that elements have, and every word that may be one. Any text may name the default namespace. */
function possiblePrefixes(elements: readonly XmlElement[]): Set<string> {
  const texts = elements.flatMap(({ prefix, text, attributes }) => [
    prefix,
    text,
    ...attributes.flatMap((attribute) => [attribute.prefix, attribute.value]),
  ]);
  return new Set(texts.join(' ').match(/[\p{L}_][\p{L}\p{M}\p{N}_.·-]*/gu)).add('');
}

/**
 * Sets `declarations` on the elements of XML that a message embeds as values. A value can use a prefix in its text, as
 * `xsi:type` does, and only the parser knows its namespace. With `standAlone`, values inherit no declarations.
 */
export function attachNamespaceDeclarations(
  document: XmlDocument,
  message: XmlElement,
  messageType: SchemaType,
  standAlone = false,
): void {
  let remainingLength = MAX_GROWTH_FACTOR * document.text.length;
  // Cached, since asking libxml2 for all declarations in scope takes quadratic time for each value.
  const known = new Map<XmlElement, ReadonlyMap<string, string>>();
  function declaredOn(ancestor: XmlElement): ReadonlyMap<string, string> {
    const declared = known.get(ancestor) ?? new Map(Object.entries(document.declarationsOn(ancestor)));
    known.set(ancestor, declared);
    return declared;
  }

  function attach(value: XmlElement, ancestors: readonly XmlElement[]): void {
    const elements = [...elementsOf(value)];
    const scopes = ancestors.map(declaredOn);
    const inherited: Record<string, string> = {};
    for (const prefix of possiblePrefixes(elements)) {
      const namespace = scopes.findLast((scope) => scope.has(prefix))?.get(prefix);
      if (namespace === undefined) continue;
      inherited[prefix] = namespace;
      if ((remainingLength -= namespace.length) < 0)
        throw overLimit(
          `The namespaces that values inherit are over ${MAX_GROWTH_FACTOR} times as long as the message.`,
        );
    }
    for (const element of elements) {
      const own = document.declarationsOn(element);
      Object.assign(element, { declarations: element === value ? { ...inherited, ...own } : own });
    }
  }

  function visit(element: XmlElement, type: SchemaType, ancestors: readonly XmlElement[]): void {
    if (type.kind === 'simple' || element.children.length === 0) return;
    const holdsXml = type.fields[0]?.name === '$xml';
    const path = [...ancestors, element];
    for (const child of element.children) {
      const field = type.fields.find(({ name, isAttribute }) => !isAttribute && name === child.name);
      if (holdsXml) attach(child, standAlone ? [] : path);
      else if (field) visit(child, field.type, path);
    }
  }

  const { root } = document;
  visit(message, messageType, [root, ...root.children.filter(({ children }) => children.includes(message))]);
}
