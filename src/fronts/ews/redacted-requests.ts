import { HIDDEN } from '../../core/calls/hide-secrets.js';
import type { Envelope } from '../../formats/soap/envelope.js';
import type { XmlElement } from '../../xml/element.js';
import { contentXml } from '../../xml/serialize.js';

// Redacts requests for the call history. SOAP headers hold the credentials, so they are dropped whole.

/** A caller may put a credential in the wrong place. */
const SECRET_NAME = /passw|secret|token|authoriz|security|callcontext/i;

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

export function redactedEnvelope({ content }: Envelope): string | undefined {
  return content && contentXml({ ...content, text: '', children: [withoutSecrets(content)] }, []);
}

export function redactedJson(request: unknown): string | undefined {
  try {
    return JSON.stringify(request, (name, value: unknown) => (SECRET_NAME.test(name) ? HIDDEN : value), 2);
  } catch {
    // It is nested too deep to write, and is about to be refused for that.
    return undefined;
  }
}
