import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { escapeXml } from '../xml/escape.js';

export const PACKAGE_ROOT = join(__dirname, '..', '..');
export const WSDL_PATH = join(PACKAGE_ROOT, 'wsdl', 'services.wsdl');
const XSD_FOLDER = join(PACKAGE_ROOT, 'xsd');

export const WSDL_TEXT = readFileSync(WSDL_PATH, 'utf8');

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
export function servedWsdl(endpointUrl: string): string {
  const contextSchema = (XSD_TEXTS.get('context.xsd') ?? '').replace(/^<\?xml.*\s*/, '').trimEnd();
  return WSDL_TEXT.replace(/<xs:schema><xs:import [^>]*context\.xsd"\/><\/xs:schema>/, () =>
    contextSchema.replaceAll('\n', '\n    '),
  )
    .replaceAll('schemaLocation="../xsd/', 'schemaLocation="')
    .replace(/(?<=<soap:address location=")[^"]*/, () => escapeXml(endpointUrl));
}
