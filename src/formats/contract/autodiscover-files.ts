import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../domain/package-root.js';
import { escapeXml } from '../../xml/escape.js';
import { autodiscoverUrl } from './autodiscover.js';

const XSD_FOLDER = join(PACKAGE_ROOT, 'xsd', 'autodiscover');
const WSDL = readFileSync(join(PACKAGE_ROOT, 'wsdl', 'autodiscover.wsdl'), 'utf8');

/**
 * The text of each Autodiscover XSD, by file name. They are kept apart from the operations' XSDs, which generated
 * clients fetch.
 */
export const AUTODISCOVER_XSDS: ReadonlyMap<string, string> = new Map(
  readdirSync(XSD_FOLDER)
    .filter((name) => name.endsWith('.xsd'))
    .map((name) => [name, readFileSync(join(XSD_FOLDER, name), 'utf8')]),
);

function servedWsdl(endpoint: string): string {
  return WSDL.replaceAll('schemaLocation="../xsd/autodiscover/', 'schemaLocation="').replace(
    /(?<=<soap:address location=")[^"]*/,
    () => escapeXml(autodiscoverUrl(endpoint, 'soap')),
  );
}

/**
 * The files that clients can fetch, by path. A client that adds a slash to the WSDL's URL looks for the XSDs below that
 * URL.
 */
export const AUTODISCOVER_FILES = new Map<string, (endpoint: string) => string>([
  ['/autodiscover/services.wsdl', servedWsdl],
  ...['/autodiscover', '/autodiscover/services.wsdl'].flatMap((folder) =>
    [...AUTODISCOVER_XSDS].map(([name, text]) => [`${folder}/${name}`, () => text] as const),
  ),
]);
