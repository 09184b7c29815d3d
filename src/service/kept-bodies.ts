import type { Credential } from '../auth/credential.js';
import type { Envelope } from '../soap/envelope.js';
import type { XmlElement } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { contentXml } from '../xml/serialize.js';

// What --keep-bodies keeps of a call. Headers hold the credentials, and so are left out whole.

export interface Kept {
  readonly request: string;
  /** Cuts a text to size, and takes the call's own secrets out of it. */
  clean(text: string): string;
}

const LONGEST = 16_384;
const HIDDEN = '[hidden]';
/** A caller may put a credential in the wrong place. */
const SECRET_NAME = /passw|secret|token|authoriz|security|callcontext/i;

function kept(request: string, credentials: readonly Credential[]): Kept {
  const secrets = credentials
    .flatMap((one) => (one.kind === 'password' ? one.password : one.kind === 'token' ? one.token : []))
    .flatMap((secret) => (secret ? [secret, escapeXml(secret), JSON.stringify(secret).slice(1, -1)] : []));
  const clean = (text: string): string => {
    const whole = secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
    return whole.length > LONGEST ? `${whole.slice(0, LONGEST)}…` : whole;
  };
  return { request: clean(request), clean };
}

function withoutSecrets(element: XmlElement): XmlElement {
  if (SECRET_NAME.test(element.name)) return { ...element, attributes: [], children: [], text: HIDDEN };
  return {
    ...element,
    text: element.children.length > 0 && element.text.trim() === '' ? '' : element.text,
    attributes: element.attributes.map((attribute) =>
      SECRET_NAME.test(attribute.name) ? { ...attribute, value: HIDDEN } : attribute,
    ),
    children: element.children.map(withoutSecrets),
  };
}

export function keptEnvelope({ content }: Envelope, credentials: readonly Credential[]): Kept | undefined {
  return content && kept(contentXml({ ...content, text: '', children: [withoutSecrets(content)] }, []), credentials);
}

export function keptJson(request: unknown, credentials: readonly Credential[]): Kept | undefined {
  try {
    return kept(
      JSON.stringify(request, (name, value: unknown) => (SECRET_NAME.test(name) ? HIDDEN : value), 2),
      credentials,
    );
  } catch {
    // It is nested too deep to write, and is about to be refused for that.
    return undefined;
  }
}
