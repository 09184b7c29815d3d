import { XmlEditor } from '../../xml/editor.js';
import { loadContract } from '../contract/contract.js';
import type { ContactListType } from '../contract/types.generated.js';
import { ElementWriter } from '../soap/element-writer.js';

/** A roaming list as a file, with each group and contact on a line of its own. */
export async function roamingDocument(list: ContactListType): Promise<string> {
  const element = (await loadContract()).model.element('r:contactList');
  const editor = new XmlEditor(new ElementWriter().write(element, list).toString());
  editor.indent(1);
  return `<?xml version="1.0" encoding="utf-8"?>\n${editor.toString()}\n`;
}
