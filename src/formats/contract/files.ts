import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../domain/package-root.js';
import { escapeXml } from '../../xml/escape.js';

const XSD_FOLDER = join(PACKAGE_ROOT, 'xsd');

export interface Wsdl {
  readonly file: string;
  readonly path: string;
  readonly text: string;
  /** The namespace prefix of the WSDL's operations. */
  readonly prefix: 'm' | 'u';
  readonly service: string;
  readonly port: string;
}

function wsdl(file: string, prefix: Wsdl['prefix'], service: string, port: string): Wsdl {
  const path = join(PACKAGE_ROOT, 'wsdl', file);
  return { file, path, text: readFileSync(path, 'utf8'), prefix, service, port };
}

/** Our own operations are in a second WSDL, so that services.wsdl needs only the XSDs that Exchange's clients fetch. */
export const WSDLS: readonly [Wsdl, Wsdl] = [
  wsdl('services.wsdl', 'm', 'ExchangeServices', 'ExchangeServicePort'),
  wsdl('extensions.wsdl', 'u', 'ExtensionServices', 'ExtensionPort'),
];

/** The text of each XSD, by file name. */
export const XSD_TEXTS: ReadonlyMap<string, string> = new Map(
  readdirSync(XSD_FOLDER)
    .filter((name) => name.endsWith('.xsd'))
    .sort()
    .map((name) => [name, readFileSync(join(XSD_FOLDER, name), 'utf8')]),
);

/**
 * The WSDL as clients get it, with its XSDs beside it. The CallContext schema goes inline, because node-ews downloads
 * messages.xsd and types.xsd and nothing else.
 */
export function servedWsdl({ text }: Wsdl, endpointUrl: string): string {
  const contextSchema = (XSD_TEXTS.get('context.xsd') ?? '').replace(/^<\?xml.*\s*/, '').trimEnd();
  return text
    .replace(/<xs:schema><xs:import [^>]*context\.xsd"\/><\/xs:schema>/, () => contextSchema.replaceAll('\n', '\n    '))
    .replaceAll('schemaLocation="../xsd/', 'schemaLocation="')
    .replace(/(?<=<soap:address location=")[^"]*/, () => escapeXml(endpointUrl));
}
