import { createServerless, type Server, type WSDL } from 'soap';
import type { Contract } from '../../../formats/contract/contract.js';
import type { Wsdl } from '../../../formats/contract/files.js';
import type { XmlElement } from '../../../xml/element.js';
import { simplifiedXml, toRequestValue } from './binding.js';

export interface Dispatched<Operation> {
  readonly operation: Operation;
  /** In the shape of the generated request type. */
  readonly request: unknown;
}

/**
 * Captures which method node-soap chose. It is passed as the request's `connection`, which node-soap hands to the
 * method.
 */
interface DispatchCapture {
  chosen?: { readonly name: string; readonly bound: unknown };
}

/** node-soap's servers hold no state of a call, so the whole process shares them. */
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
    const capture: DispatchCapture = {};
    const { type } = this.contract.messagesOf(element.name).request;
    // node-soap is given only the Body's child, which halves the work of its parser.
    const { body } = await (
      await this.serverFor(element.name)
    ).processRequest(simplifiedXml(element, type), { connection: capture });
    const operation = capture.chosen && this.operations.get(capture.chosen.name);
    if (!operation) throw new Error(`node-soap did not dispatch ${element.name}: ${body}`);
    return { operation, request: toRequestValue(capture.chosen?.bound, element, type) };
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
    (
      bound: unknown,
      _callback: unknown,
      _headers: unknown,
      call: { connection: DispatchCapture },
    ): { _xml: string } => {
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
