import { existsSync, readFileSync } from 'node:fs';
import { partsOf } from '../../formats/soap/envelope.js';
import { decodeXml } from '../../xml/decode.js';
import { parseXml } from '../../xml/document.js';
import { XmlEditor } from '../../xml/editor.js';
import { textIn, type XmlElement } from '../../xml/element.js';
import { XmlProblem } from '../../xml/problem.js';

/** A request or reply, which need not be well-formed. */
export type Message =
  | { readonly bytes: Buffer; readonly text: string; readonly root: XmlElement; readonly problem?: undefined }
  | { readonly bytes: Buffer; readonly root?: undefined; readonly problem: XmlProblem };

export function toMessage(bytes: Buffer, charset?: string): Message {
  try {
    // From here on the text travels and is saved as UTF-8.
    const text = decodeXml(bytes, charset).replace(
      /^(\s*<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8)[^"']*/i,
      '$1utf-8',
    );
    return { bytes, text, root: parseXml(text) };
  } catch (problem) {
    if (problem instanceof XmlProblem) return { bytes, problem };
    throw problem;
  }
}

export function readMessage(file: string): Message {
  return toMessage(existsSync(file) ? readFileSync(file) : Buffer.alloc(0));
}

export function isFault({ root }: Message): boolean {
  return root !== undefined && partsOf(root).content?.name === 'Fault';
}

/** The code and message of a refusal or a fault. */
export function refusalText({ root }: Message): string | undefined {
  const code = root && textIn(root, 'ResponseCode');
  return root && code !== undefined && code !== 'NoError'
    ? `${code}: ${textIn(root, 'MessageText', 'Message') ?? ''}`
    : undefined;
}

/** The status that a step has unless its scenario gives one. */
export function defaultStatus(reply: Message): number {
  return isFault(reply) ? 500 : 200;
}

/** Indents a message, so that fixtures are easy to read and to diff. */
export function fixtureText(xml: string): string {
  const editor = new XmlEditor(xml);
  editor.indent();
  return `${editor.toString().trim()}\n`;
}
