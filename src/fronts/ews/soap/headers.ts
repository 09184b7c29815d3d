import type { Credential } from '../../../core/auth/credential.js';
import type { CallContext } from '../../../core/calls/call-request.js';
import { attributeOf, childNamed, childrenNamed, isNamed, type XmlElement } from '../../../xml/element.js';
import { NS } from '../../../xml/namespaces.js';

/** Runs before validation, so it takes nothing about the headers for granted but their names. */
export function soapCredentials(headers: readonly XmlElement[]): Credential[] {
  return headers.flatMap((header) => {
    if (isNamed(header, NS.u, 'CallContext')) return callContextCredentials(header);
    if (isNamed(header, NS.wsse, 'Security')) return childrenNamed(header, NS.wsse, 'UsernameToken').map(usernameToken);
    return [];
  });
}

function callContextCredentials(context: XmlElement): Credential[] {
  const [user, password, token] = ['User', 'Password', 'Token'].map((name) => childNamed(context, NS.u, name)?.text);
  const credentials: Credential[] = token === undefined ? [] : [{ kind: 'token', token: token.trim() }];
  if (user !== undefined)
    credentials.push(password === undefined ? { kind: 'name', user } : { kind: 'password', user, password });
  else if (password !== undefined)
    credentials.push({ kind: 'unusable', reason: 'The CallContext has a Password but no User.' });
  return credentials;
}

function usernameToken(token: XmlElement): Credential {
  const user = childNamed(token, NS.wsse, 'Username');
  const password = childNamed(token, NS.wsse, 'Password');
  if (user && password && /(^|[#:])PasswordText$/.test(attributeOf(password, 'Type') ?? 'PasswordText')) {
    return { kind: 'password', user: user.text, password: password.text };
  }
  return { kind: 'unusable', reason: 'A UsernameToken needs a Username and a Password of the type PasswordText.' };
}

/** The headers must have been validated. */
export function contextOf(headers: readonly XmlElement[]): CallContext {
  const named = (namespace: string, name: string): XmlElement[] =>
    headers.filter((header) => isNamed(header, namespace, name));
  const inContext = (name: string): XmlElement[] =>
    named(NS.u, 'CallContext').flatMap((context) => childrenNamed(context, NS.u, name));
  const impersonated = named(NS.t, 'ExchangeImpersonation').flatMap(({ children }) => children[0]?.children ?? []);
  const [condition] = named(NS.u, 'IfListVersion');
  return {
    ifVersion: condition && {
      version: Number(childNamed(condition, NS.u, 'Version')?.text),
      stamp: childNamed(condition, NS.u, 'Stamp')?.text.trim(),
    },
    // No mailbox has a SID, so one is prefixed with sid: to make sure that it matches no address.
    actFor: [...inContext('Mailbox'), ...impersonated].map(({ name, text }) => (name === 'SID' ? `sid:${text}` : text)),
    culture: [...inContext('Culture'), ...named(NS.t, 'MailboxCulture')][0]?.text.trim(),
  };
}
