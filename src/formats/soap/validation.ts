import { attributeOf, childNamed, elementsOf, isNamed, type XmlElement } from '../../xml/element.js';
import { ENVELOPE_NS, NS } from '../../xml/namespaces.js';
import { XmlProblem } from '../../xml/problem.js';
import type { Contract } from '../contract/contract.js';
import type { Envelope } from './envelope.js';
import { Fault } from './fault.js';
import { checkRequestedVersion } from './server-version.js';

const KNOWN_NAMESPACES: readonly string[] = [NS.m, NS.t, NS.u, NS.wsse, ...Object.values(ENVELOPE_NS)];

/**
 * These headers are refused in a wrong namespace: ignoring one would change the wrong list, or the wrong version of it.
 */
const MAILBOX_HEADERS = new Map([
  ['iflistversion', { namespace: NS.u, name: 'IfListVersion' }],
  ['callcontext', { namespace: NS.u, name: 'CallContext' }],
  ['exchangeimpersonation', { namespace: NS.t, name: 'ExchangeImpersonation' }],
]);

/** Our XSDs leave these out, since a choice beside ItemId would spoil every list of ids in generated code. */
const CALENDAR_ELEMENTS = [
  'OccurrenceItemId',
  'RecurringMasterItemId',
  'RecurringMasterItemIdRanges',
  'CalendarActivityData',
];

/**
 * Returns the operation element of a request that is valid and served. Throws a Fault for an operation or version that
 * we do not serve, and an XmlProblem for anything else.
 */
export function validateRequest(envelope: Envelope, contract: Contract, action?: string): XmlElement {
  const operation = contentOf(envelope);
  checkServed(envelope, operation, contract);
  // Toolkits write the action in full, or as the bare name.
  const actionName = action?.split(/[/#:]/).findLast(Boolean);
  if (actionName && actionName !== operation.name) {
    throw envelope.document.problemAt(operation, `The SOAP action names another operation than ${operation.name}.`);
  }
  try {
    validateMessage(envelope, contract);
  } catch (error) {
    throw calendarFault(operation) ?? error;
  }
  checkRequestedVersion(envelope.headers, operation.name, contract);
  return operation;
}

/** Validates the envelope, the known headers and the Body's child against the schema. */
export function validateMessage(envelope: Envelope, contract: Contract): void {
  checkStructure(envelope);
  for (const header of envelope.headers) validateHeader(envelope, header, contract);
  const content = contentOf(envelope);
  if (isNamed(content, ENVELOPE_NS[envelope.version], 'Fault')) checkFault(envelope, content);
  else validateElement(envelope, content, contract);
}

function checkFault({ document, version }: Envelope, fault: XmlElement): void {
  const [namespace, ...parts] =
    version === '1.1' ? ['', 'faultcode', 'faultstring'] : [ENVELOPE_NS[version], 'Code', 'Reason'];
  const missing = parts.find((name) => !childNamed(fault, namespace, name));
  if (missing) throw document.problemAt(fault, `The Fault has no ${missing} in ${namespace || 'no namespace'}.`);
}

function contentOf(envelope: Envelope): XmlElement {
  const { document, version, content } = envelope;
  const { root } = document;
  if (!isNamed(root, ENVELOPE_NS[version], 'Envelope')) {
    const expected = `The root must be Envelope in ${ENVELOPE_NS['1.1']} or ${ENVELOPE_NS['1.2']}`;
    throw document.problemAt(root, `${expected}, not ${describe(root)}.${namespaceTypoHint(root)}`);
  }
  if (content) return content;
  checkStructure(envelope);
  throw document.problemAt(root.children.at(-1) ?? root, 'The Body is empty. It must hold one operation.');
}

export function notServed(operation: string, hint = ''): Fault {
  return new Fault('ErrorInvalidOperation', `The operation ${operation.slice(0, 200)} is not served here.${hint}`);
}

function checkServed({ document }: Envelope, operation: XmlElement, contract: Contract): void {
  const { operations } = contract;
  const wsdl = operations.get(operation.name);
  if (!wsdl) {
    const otherCase = [...operations.keys()].find((name) => name.toLowerCase() === operation.name.toLowerCase());
    const hint = otherCase ? ` Names are case-sensitive: write ${otherCase}.` : '';
    throw notServed(operation.name, hint);
  }
  if (operation.namespace !== NS[wsdl.prefix]) {
    throw document.problemAt(
      operation,
      `The operation belongs in ${NS[wsdl.prefix]}, but is ${describe(operation)}.${namespaceTypoHint(operation)}`,
    );
  }
  if (!contract.declares(operation))
    throw new Fault('ErrorInvalidOperation', notInExchange(`operation ${operation.name}`));
}

function calendarFault(operation: XmlElement): Fault | undefined {
  if (operation.namespace !== NS.m) return undefined;
  const part = [...elementsOf(operation)].find(
    ({ namespace, name }) => namespace === NS.t && CALENDAR_ELEMENTS.includes(name),
  );
  return part && new Fault('ErrorInvalidOperation', `${part.name} is not served here. This store holds only contacts.`);
}

function notInExchange(what: string): string {
  return `Exchange has no ${what}, and this server is strict.`;
}

function checkStructure({ document }: Envelope): void {
  const { root } = document;
  const expected = root.children[0]?.name === 'Header' ? ['Header', 'Body'] : ['Body'];
  const unexpected = root.children.find((child, index) => !isNamed(child, root.namespace, expected[index] ?? ''));
  if (unexpected) {
    const rule = 'The Envelope holds an optional Header and then a Body, both in its own namespace';
    throw document.problemAt(unexpected, `${rule}. Here it has ${describe(unexpected)}.`);
  }
  if (root.children.length < expected.length) throw document.problemAt(root, 'The Envelope has no Body.');
  const second = root.children.at(-1)?.children[1];
  if (second) throw document.problemAt(second, 'The Body has a second child. Send one operation in each request.');
  const withText = [root, ...root.children].find(({ text }) => text.trim() !== '');
  if (withText) throw document.problemAt(withText, `The ${withText.name} holds text, where only elements belong.`);
}

function validateHeader(envelope: Envelope, header: XmlElement, contract: Contract): void {
  const { document } = envelope;
  const proper = MAILBOX_HEADERS.get(header.name.toLowerCase());
  if (proper && !isNamed(header, proper.namespace, proper.name)) {
    const rule = `The header must be ${proper.name} in ${proper.namespace}`;
    throw document.problemAt(header, `${rule}, not ${describe(header)}.${namespaceTypoHint(header)}`);
  }
  if (contract.strict && (header.namespace === NS.u || childNamed(header, NS.wsse, 'UsernameToken'))) {
    throw document.problemAt(
      header,
      notInExchange(header.namespace === NS.u ? `header ${header.name}` : 'UsernameToken'),
    );
  }
  if (contract.declares(header)) {
    validateElement(envelope, header, contract);
    return;
  }
  if (!isNamed(header, NS.wsse, 'Security') && !isNamed(header, NS.t, 'TimeZoneContext'))
    ignoreHeader(envelope, header);
}

/** Throws if the header may not be ignored. */
export function ignoreHeader({ document, version }: Envelope, header: XmlElement): void {
  const mustUnderstand = attributeOf(header, 'mustUnderstand', ENVELOPE_NS[version])?.trim();
  if (mustUnderstand === '1' || mustUnderstand === 'true') {
    const reason = `The header ${describe(header)} says mustUnderstand, and we do not know it.${namespaceTypoHint(header)}`;
    throw new XmlProblem(reason, document.problemAt(header, reason).place, 'not-understood');
  }
}

function validateElement({ document }: Envelope, element: XmlElement, { validator }: Contract): void {
  try {
    document.validate(element, validator);
  } catch (error) {
    if (!(error instanceof XmlProblem)) throw error;
    const hint = [...elementsOf(element)].map(namespaceTypoHint).find(Boolean) ?? wrongNamespaceHint(error.reason);
    throw new XmlProblem(withPrefixes(error.reason) + hint, error.place);
  }
}

function describe({ name, namespace }: XmlElement): string {
  return `${name.slice(0, 200)} in ${namespace.slice(0, 200) || 'no namespace'}`;
}

/** A hint if the element's namespace is a near miss of one of ours. Microsoft's own pages print them with https. */
function namespaceTypoHint({ namespace }: XmlElement): string {
  const normalize = (text: string): string =>
    text
      .trim()
      .toLowerCase()
      .replace(/^https:/, 'http:')
      .replace(/\/$/, '');
  const meant = KNOWN_NAMESPACES.find((known) => normalize(known) === normalize(namespace));
  if (meant === undefined || meant === namespace) return '';
  return namespace.startsWith('https://')
    ? ` The namespace is spelled with https://, but it must be ${meant}.`
    : ` The namespace must be spelled exactly ${meant}.`;
}

/** A hint if libxml2 expected an element of the same name in another namespace. */
function wrongNamespaceHint(reason: string): string {
  const [, name, expected] = /^Element '(?:\{[^}]*\})?(\w+)': This element is not expected\.(.*)/.exec(reason) ?? [];
  const namespace = name && new RegExp(String.raw`\{([^}]*)\}${name}\b`).exec(expected ?? '')?.[1];
  return namespace ? ` ${name} belongs in the namespace ${namespace}.` : '';
}

/** Replaces the full namespaces in a libxml2 message with their prefixes, to keep it readable. */
function withPrefixes(reason: string): string {
  return Object.entries(NS).reduce(
    (text, [prefix, namespace]) => text.replaceAll(`{${namespace}}`, `${prefix}:`),
    reason,
  );
}
