import { partsOf } from '../../formats/soap/envelope.js';
import { XmlEditor } from '../../xml/editor.js';
import { qualifiedName } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { withoutCredentials } from './credentials.js';

/** A shorter secret turns up in ordinary text by chance. */
const MIN_SECRET_LENGTH = 8;
const CDATA_COMMENT_OR_INSTRUCTION = /<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?(?!xml\s)[^]*?\?>/g;

/** Removes secrets from recorded messages. */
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
      if (secret.length >= MIN_SECRET_LENGTH) hidden = hidden.replaceAll(secret, 'REDACTED');
    this.foundInText ||= hidden !== value;
    return hidden;
  }

  /**
   * Removes credentials, and the parts where an unknown one could hide: comments, processing instructions and unknown
   * headers.
   */
  envelope(xml: string): string {
    const cutter = new XmlEditor(
      withoutCredentials(xml.replace(CDATA_COMMENT_OR_INSTRUCTION, (found) => (found.startsWith('<![') ? found : ''))),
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
