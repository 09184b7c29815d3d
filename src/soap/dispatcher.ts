import { createServerless, type Server, type WSDL } from 'soap';
import { WSDL_PATH, WSDL_TEXT } from '../contract/files.js';
import type { XmlElement } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';

export interface Dispatched<Operation> {
  readonly operation: Operation;
  /** In the shape of the generated request type. */
  readonly request: unknown;
}

/** What node-soap hands through to a method as the request's connection. */
interface Slot<Operation> {
  dispatched?: Dispatched<Operation>;
}

/** node-soap drops text that is all white space. This mark protects it, and XML cannot hold it, so no caller sends it. */
const BLANK_MARK = '\uFFFF';

/** node-soap, which loads the WSDL, picks the operation for a request and binds its arguments. */
export class Dispatcher<Operation extends { readonly name: string }> {
  private constructor(private readonly server: Server) {}

  static async load<Operation extends { readonly name: string }>(
    operations: readonly Operation[],
  ): Promise<Dispatcher<Operation>> {
    const methodFor =
      (operation: Operation) =>
      (
        bound: unknown,
        _callback: unknown,
        _headers: unknown,
        call: { connection: Slot<Operation> },
      ): { _xml: string } => {
        call.connection.dispatched = { operation, request: plain(bound) };
        // The reply is ours to write: node-soap's writer misplaces namespaces, and knows one SOAP version at a time.
        return { _xml: ' ' };
      };
    const methods = Object.fromEntries(operations.map((operation) => [operation.name, methodFor(operation)]));
    const server = await new Promise<Server>((resolve, reject) => {
      createServerless({
        path: '/',
        services: { ExchangeServices: { ExchangeServicePort: methods } },
        xml: WSDL_TEXT,
        uri: WSDL_PATH,
        suppressStack: true,
        callback: (error: Error | null | undefined, ready: Server) => (error ? reject(error) : resolve(ready)),
      }).catch(reject);
    });
    // A server does not take this option, though its parser obeys it.
    (server as unknown as { wsdl: WSDL }).wsdl.options.preserveWhitespace = true;
    return new Dispatcher(server);
  }

  /** The element must have been validated: node-soap ignores namespaces and checks nothing. */
  async dispatch(element: XmlElement): Promise<Dispatched<Operation>> {
    const slot: Slot<Operation> = {};
    // It takes the Body's child alone, which spares its parser half the work.
    const { body } = await this.server.processRequest(canonical(element), { connection: slot });
    if (!slot.dispatched) throw new Error(`node-soap did not dispatch ${element.name}: ${body}`);
    return slot.dispatched;
  }
}

/** Has no CDATA, comments, prefixes or xsi attributes, each of which node-soap can misread. */
function canonical({ name, attributes, children, text }: XmlElement): string {
  let xml = `<${name}`;
  for (const { namespace, name, value } of attributes) if (!namespace) xml += ` ${name}="${escapeXml(value)}"`;
  const mark = text !== '' && text.trim() === '' ? BLANK_MARK : '';
  return `${xml}>${children.length > 0 ? children.map(canonical).join('') : mark + escapeXml(text)}</${name}>`;
}

/** Makes attributes ordinary fields and an empty element an empty object, and takes the marks off. */
function plain(bound: unknown): unknown {
  if (typeof bound === 'string') return bound.startsWith(BLANK_MARK) ? bound.slice(1) : bound;
  if (Array.isArray(bound)) return bound.map(plain);
  if (typeof bound !== 'object') return bound;
  const { attributes, ...children } = (bound ?? {}) as { attributes?: object };
  const fields: Record<string, unknown> = { ...attributes };
  for (const [name, value] of Object.entries(children)) fields[name] = plain(value);
  return fields;
}
