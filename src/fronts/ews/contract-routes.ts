import { AUTODISCOVER_FILES } from '../../formats/contract/autodiscover-files.js';
import { servedWsdl, WSDLS, XSD_TEXTS } from '../../formats/contract/files.js';
import { CONTENT_TYPES } from '../../formats/soap/reply.js';
import { type Addressing, endpointFor } from '../http/addressing.js';
import type { Handler, Route } from '../http/front.js';

/** A client that adds a slash to the WSDL's URL looks for the XSDs below that URL. */
const FOLDERS = ['/ews', '/ews/services.wsdl', '/ews/exchange.asmx'];

function serveXml(options: Addressing, textFor: (endpoint: string) => string): Handler {
  return ({ request }) => ({
    status: 200,
    contentType: CONTENT_TYPES['1.1'],
    body: Buffer.from(textFor(endpointFor(request, options))),
  });
}

export function serveWsdl(options: Addressing, wsdl = WSDLS[0]): Handler {
  return serveXml(options, (endpoint) => servedWsdl(wsdl, endpoint));
}

/** The WSDLs and XSDs, which need no credentials. */
export function contractRoutes(options: Addressing): Route[] {
  const files = [
    ...WSDLS.map((wsdl) => [wsdl.file, serveWsdl(options, wsdl)] as const),
    ...[...XSD_TEXTS].map(([name, text]) => [name, serveXml(options, () => text)] as const),
  ];
  return [
    ...FOLDERS.flatMap((folder) => files.map(([name, GET]): Route => [`${folder}/${name}`, { GET }])),
    ...[...AUTODISCOVER_FILES].map(([path, textFor]): Route => [path, { GET: serveXml(options, textFor) }]),
  ];
}
