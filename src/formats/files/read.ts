import { decodeHead } from '../../xml/decode.js';
import { loadXmlParser } from '../../xml/libxml2.js';
import { XmlProblem } from '../../xml/problem.js';
import { portableList } from '../roaming/to-portable.js';
import { readCsv } from './csv.js';
import {
  headOf,
  type ImportEntry,
  type Input,
  isUnreadableFile,
  type ReadOptions,
  textOf,
  unreadableFile,
  wholeText,
} from './input.js';
import { readLync } from './lync.js';
import { readVcards } from './vcard.js';
import { readXep0227 } from './xep0227.js';
import { xmlItems } from './xml-items.js';
import { exportInZip } from './zip.js';

const KNOWN_FORMATS =
  'a roaming contact list, a Lync or OCS export, XEP-0227, vCard, or CSV with a column such as "IM Address" or "E-mail Address"';

async function* readRoaming(input: Input): AsyncGenerator<ImportEntry> {
  for await (const { element } of xmlItems(input, () => 'keep')) yield { list: portableList(element) };
}

const XML_READERS = new Map([
  ['contactList', readRoaming],
  ['DocItemSet', readLync],
  ['HomedResources', readLync],
  ['server-data', readXep0227],
]);

/** The lists in a file of any format that we know, told from its content. Throws `unreadableFile` where it cannot go on. */
export async function* readLists(given: Input, options: ReadOptions = {}): AsyncGenerator<ImportEntry> {
  await loadXmlParser();
  try {
    const input = (await headOf(given, 4)).toString('latin1').match(/^PK[^\w ]{2}/) ? await exportInZip(given) : given;
    const start = decodeHead(await headOf(input));
    if (start.trim() === '') throw unreadableFile('It is empty.');
    yield* start.trimStart().startsWith('<') ? xmlReader(start)(input) : await readText(input, start, options);
  } catch (error) {
    if (!(error instanceof XmlProblem || isUnreadableFile(error))) throw error;
    const details = isUnreadableFile(error) ? error.details : undefined;
    throw unreadableFile(`${given.name}: ${error.message}`, { cause: error, details });
  }
}

function xmlReader(start: string): (input: Input) => AsyncGenerator<ImportEntry> {
  if (start.includes('<!DOCTYPE')) throw unreadableFile('A DOCTYPE is not allowed.');
  const root = /<(?:[\w.-]+:)?([\w.-]+)[\s/>]/.exec(start.replace(/<!--[^]*?(-->|$)/g, ''))?.[1];
  const reader = XML_READERS.get(root ?? '');
  if (!reader)
    throw unreadableFile(
      root ? `It is XML with the root <${root}>, and not ${KNOWN_FORMATS}.` : 'It is cut off before its first element.',
    );
  return reader;
}

async function readText(input: Input, start: string, options: ReadOptions): Promise<ImportEntry[]> {
  if (/^[^\S\n\r\u2028\u2029]*BEGIN\s*:\s*VCARD/im.test(start))
    return readVcards(textOf(input, /;CHARSET="?(?!us-ascii)([\w-]+)/i.exec(start)?.[1]), options);
  if (start.includes('\0'))
    throw unreadableFile(`It holds a NUL byte, so it is binary or damaged. It is not ${KNOWN_FORMATS}.`);
  const found = await readCsv(await wholeText(input), options);
  if (!found) throw unreadableFile(`It is not ${KNOWN_FORMATS}.`);
  return found;
}
