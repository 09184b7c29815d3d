import type { Client, IHttpClient } from 'soap';
import { type Contract, loadContract } from '../formats/contract/contract.js';
import type { Wsdl } from '../formats/contract/files.js';
import type { Field } from '../formats/contract/schema-model.js';
import type { ListVersionType, ResponseMessageType } from '../formats/contract/types.generated.js';
import { CONTRACT_VERSION_HEADER } from '../formats/contract/versions.js';
import { readElement } from '../formats/soap/element-reader.js';
import { ElementWriter } from '../formats/soap/element-writer.js';
import { attachNamespaceDeclarations } from '../formats/soap/embedded-xml.js';
import { partsOf } from '../formats/soap/envelope.js';
import { inSchemaForm } from '../formats/soap/exchange-form.js';
import { REPLY_FORM_HEADER } from '../formats/soap/reply-form.js';
import { parseXml, XmlDocument } from '../xml/document.js';
import { attributeOf, elementsOf, isNamed, textIn, type XmlElement } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { NS } from '../xml/namespaces.js';
import { XmlProblem } from '../xml/problem.js';
import {
  AuthenticationError,
  ContactStoreError,
  FaultError,
  RefusalError,
  ServerBusyError,
  UnavailableError,
} from './errors.js';
import { type HttpReply, type HttpRequest, replyText, type RequestFailure, sendRequest } from './http-request.js';
import { rememberReplyXml } from './reply-xml.js';

export interface AttemptOptions {
  readonly url: string;
  readonly operation: string;
  readonly request: object;
  readonly authorization: string;
  readonly mailbox?: string;
  readonly culture?: string;
  readonly ifVersion?: ListVersionType;
  readonly signal: AbortSignal;
}

type SoapRequest = Pick<HttpRequest, 'headers' | 'body'>;

interface SoapCallOptions {
  readonly onBuilt: (request: SoapRequest) => void;
}

type SoapMethod = (request: object, onError: (error: Error) => void, options: SoapCallOptions, headers: object) => void;

const TRANSIENT_CODE =
  /^Error(InternalServerTransientError|TimeoutExpired|MailboxStoreUnavailable|MailboxMoveInProgress|ConnectionFailed|TooManyObjectsOpened)$/;

const clients = new Map<Wsdl, Promise<Client>>();
const writer = new ElementWriter();

/** XML values are written as they are, so one that closed the element around it could add to the request. */
function checkXmlValues(data: unknown): void {
  if (typeof data !== 'object' || data === null) return;
  for (const [name, value] of Object.entries(data)) {
    if (name !== '$xml' || typeof value !== 'string') checkXmlValues(value);
    else {
      try {
        parseXml(`<value xmlns:m="${NS.m}" xmlns:t="${NS.t}" xmlns:u="${NS.u}">${value}</value>`);
      } catch (error) {
        if (!(error instanceof XmlProblem)) throw error;
        throw new ContactStoreError(`A value of $xml is not well-formed by itself. ${error.reason}`);
      }
    }
  }
}

/** One attempt at one call. node-soap makes the envelope and the HTTP headers; the XSDs write and read what is inside. */
export async function attemptCall(
  attempt: AttemptOptions,
): Promise<ResponseMessageType & { listVersion?: ListVersionType }> {
  const contract = await loadContract();
  const { response } = contract.messagesOf(attempt.operation);
  checkXmlValues(attempt.request);
  const reply = await post(attempt, contract);
  const root = parseReply(inSchemaForm(asOneEnvelope(reply.text, attempt.operation), response.name), response);
  const { headers = [], content } = root ? partsOf(root) : {};
  const code = content && textIn(content, 'ResponseCode');
  const message =
    (content && textIn(content, 'MessageText', 'Message', 'faultstring')) ??
    `${attempt.url} answered HTTP ${reply.status}.`;

  if (reply.status === 401) throw new AuthenticationError(code, message, 401);
  if (code === 'ErrorServerBusy' || reply.status === 429)
    throw new ServerBusyError(message, reply.status, backOffOf(content, reply));
  if (
    TRANSIENT_CODE.test(code ?? '') ||
    [408, 502, 503, 504].includes(reply.status) ||
    (reply.status === 500 && !content)
  )
    throw new UnavailableError(message, true);
  if (content?.name !== response.name) throw new FaultError(code, message, reply.status);
  const result = readElement(content, response.type) as ResponseMessageType;
  if (result.ResponseClass === 'Error') throw new RefusalError(code ?? '', message, result);

  const version = headers.find((header) => isNamed(header, NS.u, 'ListVersion'));
  const listVersion =
    version && (readElement(version, contract.model.element('u:ListVersion').type) as ListVersionType);
  return rememberReplyXml(listVersion ? { ...result, listVersion } : result, content);
}

async function post(attempt: AttemptOptions, contract: Contract): Promise<HttpReply & { readonly text: string }> {
  const { url, signal } = attempt;
  const request = await soapRequest(attempt, contract);
  let reply: HttpReply | undefined;
  try {
    reply = await sendRequest({ ...request, url, method: 'POST', signal, useProxyVariables: true });
    return { ...reply, text: await replyText(reply) };
  } catch (error) {
    const { kind, message } = error as RequestFailure;
    // An error's status says enough without its body. A success that breaks off may or may not have been one.
    if (reply && reply.status !== 200 && kind !== 'timed-out') return { ...reply, text: '' };
    const cause = `No answer from ${url}: ${message}.`;
    throw kind === 'untrusted' ? new ContactStoreError(cause) : new UnavailableError(cause, kind !== 'never-sent');
  }
}

async function soapRequest(attempt: AttemptOptions, contract: Contract): Promise<SoapRequest> {
  const { url, operation, request, authorization } = attempt;
  const wsdl = contract.operations.get(operation) as Wsdl;
  if (!clients.has(wsdl)) clients.set(wsdl, createRequestBuilder(wsdl));
  const client = (await clients.get(wsdl)) as Client;
  const body = writer.write(contract.messagesOf(operation).request, request).toString();
  // Only in the schema's form do the events of a stream have watermarks.
  const headers = { Authorization: authorization, [REPLY_FORM_HEADER]: 'schema' };

  return new Promise((resolve, reject) => {
    // The shared client is set up and called in one step, so that no other call comes between.
    client.setEndpoint(url);
    client.clearSoapHeaders();
    client.addSoapHeader(soapHeaders(attempt, contract));
    (client[operation] as SoapMethod)({ _xml: body }, reject, { onBuilt: resolve }, headers);
    client.clearSoapHeaders();
  });
}

/** A node-soap client that hands each request back unsent. Its own reader of replies trims text and drops extensions. */
async function createRequestBuilder(wsdl: Wsdl): Promise<Client> {
  const soap = await import('soap');
  const standard = new soap.HttpClient();
  const request = (url: string, body: string, _done: unknown, given: object, { onBuilt }: SoapCallOptions): void => {
    const { headers } = standard.buildRequest(url, body, given) as Pick<SoapRequest, 'headers'>;
    // The envelope names Exchange2013, which every Exchange with these operations takes. This asks for newer fields too.
    onBuilt({ headers: { ...headers, [CONTRACT_VERSION_HEADER]: '2' }, body });
  };
  return soap.createClientAsync(wsdl.path, { httpClient: { request } as unknown as IHttpClient });
}

/** Uses Exchange's headers for the mailbox and the culture, so that the client works against Exchange too. */
function soapHeaders({ mailbox, culture, ifVersion }: AttemptOptions, { model }: Contract): string {
  const header = (name: string, value: object): string => writer.write(model.element(name), value).toString();
  return [
    header('t:RequestServerVersion', { Version: 'Exchange2013' }),
    mailbox === undefined ? '' : header('t:ExchangeImpersonation', { ConnectingSID: { SmtpAddress: mailbox } }),
    culture === undefined ? '' : `<t:MailboxCulture>${escapeXml(culture)}</t:MailboxCulture>`,
    ifVersion ? header('u:IfListVersion', ifVersion) : '',
  ].join('');
}

/** Merges the envelopes of a finished event stream into one that holds all their results. */
function asOneEnvelope(text: string, operation: string): string {
  if (operation !== 'GetStreamingEvents') return text;
  return text.replace(/<\/(\w+:)?ResponseMessages>(?:<\/[\w:]+>){3}\s*<[^]*?<\1ResponseMessages>/g, '');
}

function parseReply(text: string, response: Field): XmlElement | undefined {
  let document: XmlDocument | undefined;
  try {
    document = XmlDocument.parse(text);
    const { content } = partsOf(document.root);
    if (content) attachNamespaceDeclarations(document, content, response.type);
    return document.root;
  } catch {
    return undefined;
  } finally {
    document?.dispose();
  }
}

function backOffOf(content: XmlElement | undefined, { headers }: HttpReply): number {
  const value =
    content && [...elementsOf(content)].find((element) => attributeOf(element, 'Name') === 'BackOffMilliseconds');
  return Number(value?.text) || Number(headers['retry-after']) * 1000 || 0;
}
