import { XmlEditor } from '../../xml/editor.js';
import { childNamed, isNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';

// Two elements come in the wrong one of Exchange's namespaces. A schema that declared both spellings would give
// generated code two fields of one name, so they are put right before validation.

function misplacedIn(operation: XmlElement | undefined): { element: XmlElement; namespace: string } | undefined {
  if (!operation) return undefined;
  // Microsoft's reference prints this one.
  const mailbox = isNamed(operation, NS.m, 'ExpandDL') ? childNamed(operation, NS.t, 'Mailbox') : undefined;
  if (mailbox) return { element: mailbox, namespace: NS.m };
  // exchangelib sends this one.
  const watermark = childNamed(childNamed(operation, NS.m, 'PullSubscriptionRequest'), NS.m, 'Watermark');
  return watermark && { element: watermark, namespace: NS.t };
}

/** Returns the corrected envelope, or undefined if no element is misplaced. */
export function fixMisplacedElements(text: string, operation: XmlElement | undefined): string | undefined {
  if (!misplacedIn(operation)) return undefined;
  const editor = new XmlEditor(text);
  const misplaced = misplacedIn(editor.root.children.find(({ name }) => name === 'Body')?.children[0]);
  if (misplaced) editor.setNamespace(misplaced.element, misplaced.namespace);
  return editor.toString();
}
