import { partsOf } from '../../formats/soap/envelope.js';
import { XmlEditor } from '../../xml/editor.js';
import { qualifiedName } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { withoutCredentials } from './credentials.js';

/** A shorter secret turns up in ordinary text by chance. */
const SHORTEST_TO_SEARCH_FOR = 8;
const ASIDE = /<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?(?!xml\s)[^]*?\?>/g;

/** Keeps secrets out of what is written down. */
export class Redactor {
  private readonly secrets = new Set<string>();
  /** Whether a secret has turned up where ordinary text belongs. */
  foundInText = false;

  add(secret: string): void {
    this.secrets.add(secret);
  }

  knows(secret: string): boolean {
    return this.secrets.has(secret);
  }

  text(value: string): string {
    let hidden = value;
    for (const secret of this.secrets)
      if (secret.length >= SHORTEST_TO_SEARCH_FOR) hidden = hidden.replaceAll(secret, 'REDACTED');
    this.foundInText ||= hidden !== value;
    return hidden;
  }

  /** Cuts credentials, and all that could hold one unknown to us: comments, instructions and foreign headers. */
  envelope(xml: string): string {
    const cutter = new XmlEditor(
      withoutCredentials(xml.replace(ASIDE, (found) => (found.startsWith('<![') ? found : ''))),
    );
    for (const header of partsOf(cutter.root).headers)
      if (header.namespace !== NS.t && header.namespace !== NS.u) cutter.remove(header);

    const editor = new XmlEditor(cutter.toString());
    for (const element of editor.elements()) {
      if (this.text(element.text) !== element.text) editor.setText(element, this.text(element.text));
      for (const attribute of element.attributes) {
        if (this.text(attribute.value) !== attribute.value)
          editor.setAttribute(element, qualifiedName(attribute), this.text(attribute.value));
      }
    }
    return editor.toString();
  }
}
