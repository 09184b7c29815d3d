import { isUtf8 } from 'node:buffer';
import type { IncomingHttpHeaders } from 'node:http';
import { CONTEXT_HEADERS } from '../../../formats/json/endpoint.js';
import { fieldFault } from '../../../formats/json/request.js';
import { escapeXml } from '../../../xml/escape.js';

/** Node gives a header's bytes as Latin-1. Clients send UTF-8, bare or percent-encoded, and some send Latin-1. */
function decoded(header: string): string {
  const latin1 = header.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : latin1;
}

const element = (name: string, content: string | undefined): string => (content ? `<${name}>${content}</${name}>` : '');

/** The SOAP headers that a JSON call's HTTP headers stand for. */
export function soapHeadersFor(headers: IncomingHttpHeaders): string {
  const read = ({ name }: { name: string }, form: RegExp): string[] => {
    const text = headers[name.toLowerCase()]?.toString();
    if (text === undefined) return [];
    const parts = form.exec(decoded(text));
    if (!parts) throw fieldFault(name, 'is not of the form that openapi.json describes.');
    return parts.map((part?: string) => escapeXml(part ?? ''));
  };
  const [mailbox] = read(CONTEXT_HEADERS.mailbox, /^[^\s\p{Cc}\uFFFE\uFFFF]{1,256}$/u);
  const [culture] = read(CONTEXT_HEADERS.culture, /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i);
  const [, version, stamp] = read(CONTEXT_HEADERS.condition, /^(\d{1,15})(?: (\S+))?$/);
  return (
    element('u:CallContext', element('u:Mailbox', mailbox) + element('u:Culture', culture)) +
    element('u:IfListVersion', element('u:Version', version) + element('u:Stamp', stamp))
  );
}
