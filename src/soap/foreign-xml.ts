import type { SchemaType } from '../contract/schema-model.js';
import type { XmlDocument } from '../xml/document.js';
import type { XmlElement } from '../xml/element.js';

/**
 * Has the document note the namespaces of the XML that an element carries as a value. A value can use a prefix in its
 * text, as `xsi:type` does, and only the parser knows what that stood for.
 */
export function noteNamespacesOfValues(document: XmlDocument, element: XmlElement, type: SchemaType): void {
  if (type.kind === 'simple' || element.children.length === 0) return;
  const holdsXml = type.fields[0]?.name === '$xml';
  for (const child of element.children) {
    const field = type.fields.find(({ name, isAttribute }) => !isAttribute && name === child.name);
    if (holdsXml) document.noteNamespaces(child);
    else if (field) noteNamespacesOfValues(document, child, field.type);
  }
}
