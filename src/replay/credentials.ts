import { NS } from '../contract/namespaces.js';
import { XmlEditor } from '../xml/editor.js';
import { childNamed, elementsOf, type XmlElement } from '../xml/element.js';

/** Who a request says is calling, and for which mailboxes. */
export function partiesOf(root: XmlElement): { caller?: string; mailboxes: string[] } {
  const inHeader = [...elementsOf(childNamed(root, root.namespace, 'Header') ?? { ...root, children: [] })];
  const named = (namespace: string, ...names: string[]): string[] =>
    inHeader
      .filter((element) => element.namespace === namespace && names.includes(element.name))
      .map(({ text }) => text.trim());
  return {
    caller: [...named(NS.u, 'User'), ...named(NS.wsse, 'Username')][0],
    mailboxes: [...named(NS.u, 'Mailbox'), ...named(NS.t, 'PrimarySmtpAddress', 'SmtpAddress', 'PrincipalName')],
  };
}

/** Takes out what says who is calling, in whatever namespace, and keeps the mailbox and the culture. */
export function withoutCredentials(text: string): string {
  const editor = new XmlEditor(text);
  for (const element of editor.elements()) {
    if (element.name === 'Security') editor.remove(element);
    if (element.name.toLowerCase() !== 'callcontext') continue;
    const credentials = element.children.filter(({ name }) => /^(User|Password|Token)$/i.test(name));
    for (const part of credentials.length === element.children.length ? [element] : credentials) editor.remove(part);
  }
  return editor.toString();
}
