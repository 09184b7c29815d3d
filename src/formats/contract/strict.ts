import { XmlEditor } from '../../xml/editor.js';
import { attributeOf } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';

/**
 * Reduces an XSD to what Exchange has too, by its `u:inExchange` and `u:exchangeName` attributes. messages.xsd explains
 * them.
 */
export function strictSchema(xsd: string): string {
  const editor = new XmlEditor(xsd);
  const { root } = editor;
  const renamed = new Map<string, string>();
  for (const type of root.children) {
    const exchangeName = attributeOf(type, 'exchangeName', NS.u);
    if (exchangeName !== undefined) renamed.set(attributeOf(type, 'name') ?? '', exchangeName);
  }
  const aliases = new Set(renamed.values());
  const allAbsent = attributeOf(root, 'inExchange', NS.u) === 'absent';
  for (const global of root.children)
    if (allAbsent || aliases.has(attributeOf(global, 'name') ?? '')) editor.remove(global);

  for (const element of editor.elements()) {
    const mark = element === root ? undefined : attributeOf(element, 'inExchange', NS.u);
    if (mark === 'absent') editor.remove(element);
    if (mark === 'required') editor.setAttribute(element, 'minOccurs', '1');
    for (const { name, value } of element.attributes) {
      const local = value.slice(value.indexOf(':') + 1);
      const exchangeName = /^(name|type|base)$/.test(name) ? renamed.get(local) : undefined;
      if (exchangeName !== undefined) editor.setAttribute(element, name, value.replace(local, exchangeName));
    }
  }
  return editor.toString();
}
