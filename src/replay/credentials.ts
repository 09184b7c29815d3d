import { NS } from '../contract/namespaces.js';
import { partsOf } from '../soap/envelope.js';
import { XmlEditor } from '../xml/editor.js';
import { elementsOf, qualifiedName, type XmlElement } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';

/** Who a request says is calling, and for which mailboxes. */
export function partiesOf(root: XmlElement): { caller?: string; mailboxes: string[] } {
  const inHeader = partsOf(root).headers.flatMap((header) => [...elementsOf(header)]);
  const named = (namespace: string, ...names: string[]): string[] =>
    inHeader
      .filter((element) => element.namespace === namespace && names.includes(element.name))
      .map(({ text }) => text.trim());
  return {
    caller: [...named(NS.u, 'User'), ...named(NS.wsse, 'Username')][0],
    mailboxes: [...named(NS.u, 'Mailbox'), ...named(NS.t, 'PrimarySmtpAddress', 'SmtpAddress', 'PrincipalName')],
  };
}

const SECRET = /password|token$|secret/i;

/** Takes out what says who is calling, in whatever namespace or place, and keeps the mailbox and the culture. */
export function withoutCredentials(text: string): string {
  const editor = new XmlEditor(text);
  for (const element of editor.elements()) {
    if (element.name === 'Security' || SECRET.test(element.name)) editor.remove(element);
    if (element.name.toLowerCase() !== 'callcontext') continue;
    const credentials = element.children.filter(({ name }) => name.toLowerCase() === 'user' || SECRET.test(name));
    for (const part of credentials.length === element.children.length ? [element] : credentials) editor.remove(part);
  }
  return editor.toString();
}

export function secretsIn(root: XmlElement): string[] {
  return [...elementsOf(root)].filter(({ name }) => SECRET.test(name)).map(({ text }) => text.trim());
}

/** A shorter secret turns up in ordinary text by chance. */
const SHORTEST_TO_SEARCH_FOR = 8;

/** What may be written to a file: no credentials, no comments, and no secret that a client or server repeated elsewhere. */
export function redacted(text: string, secrets: Iterable<string>): string {
  const uncommented = text.replace(/<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->/g, (found) =>
    found.startsWith('<!--') ? '' : found,
  );
  const editor = new XmlEditor(withoutCredentials(uncommented));
  const long = [...secrets].filter(({ length }) => length >= SHORTEST_TO_SEARCH_FOR);
  const hide = (value: string): string => long.reduce((rest, secret) => rest.replaceAll(secret, 'REDACTED'), value);
  for (const element of editor.elements()) {
    if (hide(element.text) !== element.text) editor.setText(element, hide(element.text));
    for (const attribute of element.attributes) {
      const value = SECRET.test(attribute.name) ? 'REDACTED' : hide(attribute.value);
      if (value !== attribute.value) editor.setAttribute(element, qualifiedName(attribute), value);
    }
  }
  return editor.toString();
}

/** The headers that say who calls and for whom, written so that they stand in any envelope. */
export function contextHeaders(root: XmlElement): string {
  const write = ({ name, namespace, attributes, children, text }: XmlElement): string => {
    const own = attributes
      .filter((attribute) => !attribute.namespace)
      .map((attribute) => ` ${attribute.name}="${escapeXml(attribute.value)}"`);
    return `<${name} xmlns="${escapeXml(namespace)}"${own.join('')}>${children.map(write).join('') || escapeXml(text)}</${name}>`;
  };
  return partsOf(root)
    .headers.filter(({ name }) => ['CallContext', 'Security', 'ExchangeImpersonation'].includes(name))
    .map(write)
    .join('');
}
