import { XmlDocument } from '../../xml/document.js';
import { childNamed, type XmlElement } from '../../xml/element.js';
import { ENVELOPE_NS, type SoapVersion } from '../../xml/namespaces.js';
import { XmlProblem } from '../../xml/problem.js';
import { fixMisplacedElements } from './misplaced-elements.js';

/** A well-formed message, not yet known to be valid. Its document must be disposed of. */
export interface Envelope {
  readonly document: XmlDocument;
  readonly version: SoapVersion;
  readonly headers: readonly XmlElement[];
  /** The first child of the Body. */
  readonly content: XmlElement | undefined;
}

/** Parsing comes before authentication, so anyone can ask for this much work. It allows some 15,000 ids. */
const MAX_NODES = 50_000;

/** Takes an Envelope in any namespace, so that a caller who misspells it can still be authenticated and told so. */
export function parseEnvelope(text: string, maxDepth: number): Envelope {
  let document = parseWithoutQuotingSecrets(text, maxDepth);
  const corrected = fixMisplacedElements(text, partsOf(document.root).content);
  if (corrected !== undefined) {
    document.dispose();
    document = parseWithoutQuotingSecrets(corrected, maxDepth);
  }
  return { document, ...partsOf(document.root) };
}

export function partsOf(root: XmlElement): Omit<Envelope, 'document'> {
  return {
    version: root.namespace === ENVELOPE_NS['1.2'] ? '1.2' : '1.1',
    headers: childNamed(root, root.namespace, 'Header')?.children ?? [],
    content: childNamed(root, root.namespace, 'Body')?.children[0],
  };
}

const SECRET_TAG = /<(\/?)(?:[\w.-]{1,64}:)?(?:Password|Token)(?:\s[^<>]*)?(?<!\/)>/g;

/** The parser's errors quote the offending text, which may well be an unescaped password. */
function parseWithoutQuotingSecrets(text: string, maxDepth: number): XmlDocument {
  try {
    return XmlDocument.parse(text, { maxDepth, maxNodes: MAX_NODES });
  } catch (error) {
    if (!(error instanceof XmlProblem) || !isInSecret(text.replace(/\r\n?/g, '\n'), error)) throw error;
    throw new XmlProblem('A password or token is not well-formed. Write & as &amp; and < as &lt;.', error.place);
  }
}

function isInSecret(text: string, { place }: XmlProblem): boolean {
  let offset = 0;
  for (let line = 1; line < place.line; line++) offset = text.indexOf('\n', offset) + 1;
  offset += place.position - 1;
  const last = [...text.slice(0, offset).matchAll(SECRET_TAG)].at(-1);
  if (!last) return false;
  // A tag that the secret opens by accident is noticed just after the secret's own end tag.
  return last[1] === '' || offset <= text.indexOf('>', last.index) + 1;
}
