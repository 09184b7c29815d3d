import { createServerless, type Server, type WSDL } from 'soap';
import type { Contract } from '../contract/contract.js';
import type { Wsdl } from '../contract/files.js';
import type { SchemaType } from '../contract/schema-model.js';
import type { XmlElement } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { simpleValue } from './element-reader.js';

export interface Dispatched<Operation> {
  readonly operation: Operation;
  /** In the shape of the generated request type. */
  readonly request: unknown;
}

/** What node-soap hands through to a method as the request's connection. */
interface Slot {
  chosen?: { readonly name: string; readonly bound: unknown };
}

/** node-soap drops text that is all white space. This mark protects it, and XML cannot hold it, so no caller sends it. */
const BLANK_MARK = '\uFFFF';

/** These keep nothing of a call, so all services of a process share them. */
const servers = new Map<Wsdl, Promise<Server>>();

/** node-soap, which loads the WSDLs, picks the operation for a request and binds its arguments. */
export class Dispatcher<Operation extends { readonly name: string }> {
  private constructor(
    private readonly operations: ReadonlyMap<string, Operation>,
    private readonly contract: Contract,
  ) {}

  /** Loads the first WSDL now, and the others when they are first called. */
  static async load<Operation extends { readonly name: string }>(
    operations: readonly Operation[],
    contract: Contract,
  ): Promise<Dispatcher<Operation>> {
    const dispatcher = new Dispatcher(new Map(operations.map((operation) => [operation.name, operation])), contract);
    await dispatcher.serverFor('GetImItemList');
    return dispatcher;
  }

  /** The element must have been validated: node-soap ignores namespaces and checks nothing. */
  async dispatch(element: XmlElement): Promise<Dispatched<Operation>> {
    const slot: Slot = {};
    // It takes the Body's child alone, which spares its parser half the work.
    const { body } = await (
      await this.serverFor(element.name)
    ).processRequest(canonical(element), { connection: slot });
    const operation = slot.chosen && this.operations.get(slot.chosen.name);
    if (!operation) throw new Error(`node-soap did not dispatch ${element.name}: ${body}`);
    return { operation, request: typed(slot.chosen?.bound, this.contract.messagesOf(operation.name).request.type) };
  }

  private serverFor(operation: string): Promise<Server> {
    const wsdl = this.contract.operations.get(operation);
    if (!wsdl) throw new Error(`No WSDL has ${operation}.`);
    let server = servers.get(wsdl);
    if (!server) servers.set(wsdl, (server = loadServer(wsdl, [...this.contract.operations.keys()])));
    return server;
  }
}

async function loadServer({ text, path, service, port }: Wsdl, names: readonly string[]): Promise<Server> {
  const methodFor =
    (name: string) =>
    (bound: unknown, _callback: unknown, _headers: unknown, call: { connection: Slot }): { _xml: string } => {
      call.connection.chosen = { name, bound };
      // The reply is ours to write: node-soap's writer misplaces namespaces, and knows one SOAP version at a time.
      return { _xml: ' ' };
    };
  const server = await new Promise<Server>((resolve, reject) => {
    createServerless({
      path: '/',
      services: { [service]: { [port]: Object.fromEntries(names.map((name) => [name, methodFor(name)])) } },
      xml: text,
      uri: path,
      suppressStack: true,
      callback: (error: Error | null | undefined, ready: Server) => (error ? reject(error) : resolve(ready)),
    }).catch(reject);
  });
  // A server does not take these options, though its parser obeys them. Dates stay text, as in the generated types.
  const { options } = (server as unknown as { wsdl: WSDL }).wsdl;
  Object.assign(options, { preserveWhitespace: true, customDeserializer: { dateTime: String } });
  return server;
}

/** Has no CDATA, comments, prefixes or xsi attributes, each of which node-soap can misread. */
function canonical({ name, attributes, children, text }: XmlElement): string {
  let xml = `<${name}`;
  for (const { namespace, name, value } of attributes) if (!namespace) xml += ` ${name}="${escapeXml(value)}"`;
  const mark = text !== '' && text.trim() === '' ? BLANK_MARK : '';
  return `${xml}>${children.length > 0 ? children.map(canonical).join('') : mark + escapeXml(text)}</${name}>`;
}

/** node-soap keeps attributes apart and as text, binds an empty element as null, and misses derived types. */
function typed(bound: unknown, type: SchemaType): unknown {
  if (type.kind === 'simple') {
    return typeof bound === 'number' || typeof bound === 'boolean'
      ? bound
      : simpleValue(typeof bound === 'string' ? bound.replace(BLANK_MARK, '') : '', type);
  }
  const children = (typeof bound === 'object' && bound !== null ? bound : {}) as Record<string, unknown>;
  const attributes = (children.attributes ?? {}) as Record<string, unknown>;
  const fields: Record<string, unknown> = {};
  for (const field of type.fields) {
    const value = (field.isAttribute ? attributes : children)[field.name];
    if (value !== undefined)
      fields[field.name] = field.repeated
        ? [value].flat().map((item) => typed(item, field.type))
        : typed(value, field.type);
  }
  return fields;
}
