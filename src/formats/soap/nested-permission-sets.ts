import { XmlEditor } from '../../xml/editor.js';
import { childNamed, elementsOf, isNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { contentXml } from '../../xml/serialize.js';
import { partsOf } from './envelope.js';

// exchangelib 4.9 writes a folder's PermissionSet inside another. In each Permission it misnames two elements, and puts
// UserId after the rights.

const FOLDER_WRITES = ['CreateFolder', 'UpdateFolder'];

function inSchemaSpelling(element: XmlElement): XmlElement {
  if (isNamed(element, NS.t, 'CanCreateSubfolders')) return { ...element, name: 'CanCreateSubFolders' };
  if (!isNamed(element, NS.t, 'CalendarPermissionLevel')) return element;
  // It cannot read a level, and writes None for one that it has not been given. The rights then decide.
  return { ...element, name: 'PermissionLevel', text: element.text === 'None' ? 'Custom' : element.text };
}

function correctedPermission(permission: XmlElement): XmlElement {
  const isUserId = ({ name }: XmlElement): number => Number(name === 'UserId');
  const children = permission.children.map(inSchemaSpelling).sort((left, right) => isUserId(right) - isUserId(left));
  return { ...permission, children };
}

/** What the outer set should hold, if it has exchangelib's form. */
function correctedContent(outer: XmlElement): string | undefined {
  const inner = childNamed(outer, NS.t, 'PermissionSet');
  if (!inner || outer.children.length > 1 || (outer.text + inner.text).trim() !== '') return undefined;
  if (!inner.children.every((child) => isNamed(child, NS.t, 'Permissions'))) return undefined;
  // It leaves out a list that is empty.
  const lists = inner.children.length > 0 ? inner.children : [{ ...inner, name: 'Permissions' }];
  const children = lists.map((list) => ({ ...list, children: list.children.map(correctedPermission) }));
  return contentXml({ ...inner, children }, [], [{}]);
}

/** The envelope with each such set in the schema's form, or undefined if it has none. */
export function withoutNestedPermissionSets(text: string): string | undefined {
  if (!text.includes('PermissionSet')) return undefined;
  const editor = new XmlEditor(text);
  const { content } = partsOf(editor.root);
  if (!content || !FOLDER_WRITES.includes(content.name)) return undefined;
  let isCorrected = false;
  for (const folder of elementsOf(content)) {
    const set = /^(Contacts)?Folder$/.test(folder.name) ? childNamed(folder, NS.t, 'PermissionSet') : undefined;
    const corrected = set && correctedContent(set);
    if (!set || corrected === undefined) continue;
    editor.setContent(set, corrected);
    isCorrected = true;
  }
  return isCorrected ? editor.toString() : undefined;
}
