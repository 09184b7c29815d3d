import { unescape } from 'node:querystring';
import { headParts, lineText, splitLine } from './content-line.js';

// iOS ends a parameter at a semicolon even within quotes, and then garbles the line. Such a parameter is served to it
// percent-encoded, under a name of our own so that no client takes the encoded text for its value.

const PREFIX = 'X-UCS-ENCODED-';
const ENCODED = new RegExp(String.raw`^${PREFIX}([\w-]+)="?([\w.@+%-]+)"?$`, 'i');

export const percentEncoded = (text: string): string =>
  text.replace(/[^\w.@+-]/gu, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );

function encoded(parameter: string): string {
  const [, name, value = ''] = /^([\w-]+)=(.*)$/s.exec(parameter) ?? [];
  return name !== undefined && value.includes(';') ? `${PREFIX}${name}=${percentEncoded(value)}` : parameter;
}

function decoded(parameter: string): string {
  const [, name, value = ''] = ENCODED.exec(parameter) ?? [];
  if (name === undefined) return parameter;
  const text = unescape(value);
  // The decoded text must not end the parameter or the line.
  const isOneValue = !/[\r\n\u2028\u2029]/.test(text) && !/[";:]/.test(text.replace(/"[^"]*"/g, ''));
  return isOneValue && text.includes(';') ? `${name}=${text}` : parameter;
}

export function withEncodedParameters(text: string): string {
  const line = text.includes('"') && splitLine(text);
  return line ? lineText({ head: headParts(line.head).map(encoded).join(';'), value: line.value }) : text;
}

export const decodedHead = (head: string): string =>
  head.includes('%') ? headParts(head).map(decoded).join(';') : head;
