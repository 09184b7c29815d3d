import { AUTODISCOVER_NS as NS, type AutodiscoverForm, autodiscoverUrl } from '../../formats/contract/autodiscover.js';
import { endpointAt } from '../../formats/contract/endpoint.js';
import { autodiscoverFormOf } from '../../formats/soap/autodiscover-form.js';
import { XmlEditor } from '../../xml/editor.js';
import { elementsOf, type XmlElement } from '../../xml/element.js';
import { type Message, toMessage } from './fixture.js';

/** The endpoint that is written into a fixture which names none yet. */
const DEFAULT_ENDPOINT = endpointAt('http://127.0.0.1:8080');

function formOf({ root, bytes }: Message): AutodiscoverForm | undefined {
  if (root) return autodiscoverFormOf(root);
  if (bytes.includes(NS.plainRequest)) return 'plain';
  return bytes.includes(NS.soap) ? 'soap' : undefined;
}

/** Where a request goes, on the server that has this endpoint. */
export function urlFor(request: Message, endpoint: string): string {
  const form = formOf(request);
  return form ? autodiscoverUrl(endpoint, form) : endpoint;
}

/** The EWS URL in an element, if any. It is lower-cased, since paths are case-insensitive. */
function endpointIn({ name, text }: XmlElement): string | undefined {
  const isEndpoint = /^(ASUrl|EwsUrl|Value)$/.test(name) && /\.asmx\s*$/i.test(text) && URL.canParse(text);
  return isEndpoint ? new URL(text).href.toLowerCase() : undefined;
}

/**
 * Replaces the server's own URL in an Autodiscover reply with the fixture's, so that they compare equal. Other URLs
 * stay.
 */
export function withFixtureEndpoint(actual: Message, expected: Message, endpoint: string): Message {
  if (!actual.root || !autodiscoverFormOf(actual.root)) return actual;
  const named = expected.root ? [...elementsOf(expected.root)].filter(endpointIn) : [];
  const own = new URL(endpoint).href.toLowerCase();
  const editor = new XmlEditor(actual.text);
  // By position, since Exchange may have one name inside its network and another outside.
  for (const [index, element] of [...editor.elements()].filter(endpointIn).entries())
    if (endpointIn(element) === own) editor.setText(element, (named[index] ?? named[0])?.text ?? DEFAULT_ENDPOINT);
  return toMessage(Buffer.from(editor.toString()));
}
