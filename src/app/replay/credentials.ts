import { mailboxKey } from '../../domain/address.js';
import { partsOf } from '../../formats/soap/envelope.js';
import { XmlEditor } from '../../xml/editor.js';
import { elementsOf, isNamed, type XmlElement } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { NS } from '../../xml/namespaces.js';

function inHeaders(root: XmlElement, namespace: string, ...names: string[]): XmlElement[] {
  const all = partsOf(root).headers.flatMap((header) => [...elementsOf(header)]);
  return all.filter((element) => element.namespace === namespace && names.includes(element.name));
}

function mailboxElements(root: XmlElement): XmlElement[] {
  return [
    ...inHeaders(root, NS.u, 'Mailbox'),
    ...inHeaders(root, NS.t, 'PrimarySmtpAddress', 'SmtpAddress', 'PrincipalName'),
  ];
}

/** Who a request says is calling, and for which mailboxes. */
export function partiesOf(root: XmlElement): { caller?: string; mailboxes: string[] } {
  return {
    caller: [...inHeaders(root, NS.u, 'User'), ...inHeaders(root, NS.wsse, 'Username')][0]?.text.trim(),
    mailboxes: mailboxElements(root).map(({ text }) => text.trim()),
  };
}

const SECRET = /password|token$|secret/i;
const PUBLISHED_VALUE = /^(Publication|Instance|Current)$/;
const HAS_STATE_TOKEN = /^Get(Categories|Containers|Subscribers)(Response)?$/;

/** The elements that could hold a credential: all but published values and the Token of a long poll. */
function* possibleCredentials(element: XmlElement): Generator<XmlElement> {
  yield element;
  const is = (name: RegExp): boolean => element.namespace === NS.u && name.test(element.name);
  if (is(PUBLISHED_VALUE)) return;
  for (const child of element.children)
    if (!(is(HAS_STATE_TOKEN) && isNamed(child, NS.u, 'Token'))) yield* possibleCredentials(child);
}

/** Removes the caller's name and secrets, in any namespace or position. The mailbox and the culture stay. */
export function withoutCredentials(text: string): string {
  const editor = new XmlEditor(text);
  for (const element of possibleCredentials(editor.root)) {
    if (element.name === 'Security' || SECRET.test(element.name)) editor.remove(element);
    if (element.name.toLowerCase() !== 'callcontext') continue;
    const credentials = element.children.filter(({ name }) => name.toLowerCase() === 'user' || SECRET.test(name));
    for (const part of credentials.length === element.children.length || element.text.trim() ? [element] : credentials)
      editor.remove(part);
  }
  return editor.toString();
}

export function secretsIn(root: XmlElement): string[] {
  return [...possibleCredentials(root)].filter(({ name }) => SECRET.test(name)).map(({ text }) => text.trim());
}

/** A request in which `from`, as the mailbox to act for, has become `to`. */
export function withMailbox(text: string, from: string, to: string): string {
  const editor = new XmlEditor(text);
  for (const element of mailboxElements(editor.root))
    if (mailboxKey(element.text) === mailboxKey(from)) editor.setText(element, to);
  return editor.toString();
}

/** The credential and impersonation headers, with their namespaces declared so that they fit any envelope. */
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
