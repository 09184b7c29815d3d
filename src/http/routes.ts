import { transportCredentials } from '../auth/http-credentials.js';
import { isNegotiation } from '../auth/ntlm-messages.js';
import type { Ntlm } from '../auth/ntlm.js';
import { AUTODISCOVER_FILES } from '../contract/autodiscover-files.js';
import { AUTODISCOVER_PATHS, type AutodiscoverForm } from '../contract/autodiscover.js';
import { Fault } from '../contract/fault.js';
import { servedWsdl, WSDLS, XSD_TEXTS } from '../contract/files.js';
import { API_PATH, JSON_OPERATIONS } from '../json/endpoint.js';
import type { AutodiscoverService } from '../service/autodiscover-service.js';
import type { CallRecord } from '../service/call-record.js';
import type { Hooks } from '../service/hooks.js';
import type { JsonService } from '../service/json-service.js';
import type { Received } from '../service/received.js';
import type { SoapService } from '../service/soap-service.js';
import { CONTENT_TYPES, type Reply } from '../soap/reply.js';
import { ENDPOINT_PATH } from '../contract/endpoint.js';
import { type Addressing, endpointFor, isCrossSite } from './addressing.js';
import type { Exchange, Handler, Route } from './exchange.js';
import { readBody } from './request-body.js';
import { sendPart } from './send-reply.js';

interface Backend {
  readonly service: () => Promise<SoapService>;
  readonly json: () => Promise<JsonService>;
  readonly autodiscover: AutodiscoverService;
  readonly ntlm: Ntlm | undefined;
  readonly isStoreReady: () => Promise<boolean>;
  readonly hooks: Hooks;
}

const plainText = (status: number, line: string): Reply => ({
  status,
  contentType: 'text/plain; charset=utf-8',
  body: Buffer.from(`${line}\n`),
});
const xmlFile = (text: string): Reply => ({ status: 200, contentType: CONTENT_TYPES['1.1'], body: Buffer.from(text) });

export function createRoutes(
  { service, json, autodiscover, ntlm, isStoreReady, hooks }: Backend,
  options: Addressing & { readonly maxRequestBytes: number },
): Route[] {
  async function receive({ request, response, record }: Exchange, via: CallRecord['via']): Promise<Received> {
    hooks.onCall?.(record);
    if (isCrossSite(request, options)) {
      throw new Fault('ErrorAccessDenied', "The request comes from another site's page.", { httpStatus: 403 });
    }
    record.via = via;
    const body = await readBody(request, response, options.maxRequestBytes);
    const credentials = await transportCredentials(request);
    const [first] = credentials.filter((credential) => credential.kind === 'ntlm');
    // Before the body is looked at: some clients send none with this first message.
    if (first && isNegotiation(first.message)) {
      if (!ntlm) throw Fault.unauthenticated('NTLM is turned off.');
      response.setHeader('WWW-Authenticate', `NTLM ${(await ntlm.challenge(first.message)).toString('base64')}`);
      throw Fault.unauthenticated('Answer the NTLM challenge.');
    }
    return {
      body,
      headers: request.headers,
      credentials,
      record,
      connection: response,
      sendPart: (part) => sendPart(response, part),
    };
  }
  const call: Handler = async (exchange) => {
    const received = await receive(exchange, 'SOAP');
    return (await service()).answer(received);
  };
  const discover =
    (form: AutodiscoverForm): Handler =>
    async (exchange) => {
      // ews-javascript-api looks for this before it tries the SOAP form, the only one that it has.
      exchange.response.setHeader('X-SOAP-Enabled', 'True');
      return autodiscover.answer(form, await receive(exchange, 'Autodiscover'), endpointFor(exchange.request, options));
    };
  const jsonCall =
    (operation: string): Handler =>
    async (exchange) => {
      const received = await receive(exchange, 'JSON');
      return (await json()).answer(operation, received);
    };
  const describeJson: Handler = async ({ request }) =>
    (await json()).describe(endpointFor(request, options).replace(/(\/EWS)?\/[^/]*$/i, ''));
  const wsdls = WSDLS.map((wsdl): [string, Handler] => [
    wsdl.file,
    ({ request }) => xmlFile(servedWsdl(wsdl, endpointFor(request, options))),
  ]);
  const health: Handler = async () => {
    await service();
    return (await isStoreReady()) ? plainText(200, 'ok') : plainText(503, 'the store is unavailable');
  };

  const contractFiles: [string, Handler][] = [
    ...wsdls,
    ...[...XSD_TEXTS].map(([name, text]): [string, Handler] => [name, () => xmlFile(text)]),
  ];
  return [
    [`${API_PATH}/openapi.json`, { GET: describeJson }],
    ...JSON_OPERATIONS.map((name): Route => [`${API_PATH}/${name.toLowerCase()}`, { POST: jsonCall(name) }]),
    [AUTODISCOVER_PATHS.plain, { POST: discover('plain'), GET: discover('plain') }],
    [AUTODISCOVER_PATHS.soap, { POST: discover('soap') }],
    ...[...AUTODISCOVER_FILES].map(
      ([path, textFor]) =>
        [path, { GET: ({ request }: Exchange) => xmlFile(textFor(endpointFor(request, options))) }] as const,
    ),
    ['/healthz', { GET: health }],
    ['/readyz', { GET: health }],
    ['/livez', { GET: () => plainText(200, 'ok') }],
    [ENDPOINT_PATH.toLowerCase(), { POST: call, GET: wsdls[0]?.[1] }],
    // A WSDL that was asked for with a slash at the end has its XSDs looked for below it.
    ...['/ews', '/ews/services.wsdl', '/ews/exchange.asmx'].flatMap((folder) =>
      contractFiles.map(([name, GET]) => [`${folder}/${name}`, { GET }] as const),
    ),
  ];
}
