import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import { attributeOf, isNamed } from '../../xml/element.js';
import { XmlProblem } from '../../xml/problem.js';
import type { Item, StreamedElement } from '../../xml/stream.js';
import { unknownElement } from '../roaming/to-portable.js';
import { fileInput, type ImportEntry, type Input, unreadableFile } from './input.js';
import { xmlItems } from './xml-items.js';
import { holdsBlocks } from './xmpp-blocks.js';
import { isSubscriptionRequest, ROSTER_NS, rosterList } from './xmpp-roster.js';

const XINCLUDE_NS = 'http://www.w3.org/2001/XInclude';
const ENCLOSING_ELEMENT = /^(server-data|host|user)$/;

const isImported = (element: StreamedElement): boolean => isNamed(element, ROSTER_NS, 'query') || holdsBlocks(element);

/** The items of a file and of those that it includes. Each file is read once, and only from within the first one's folder. */
async function* itemsOf(
  input: Input,
  outer: readonly StreamedElement[],
  folder: string | undefined,
  seen: Set<string>,
): AsyncGenerator<Item> {
  const choose = (element: StreamedElement): 'enter' | 'keep' | 'note' =>
    ENCLOSING_ELEMENT.test(element.name) ? 'enter' : isImported(element) ? 'keep' : 'note';
  for await (const { element, ancestors } of xmlItems(input, choose)) {
    if (!isNamed(element, XINCLUDE_NS, 'include')) {
      yield { element, ancestors: [...outer, ...ancestors] };
      continue;
    }
    const path = includedPath(element, input, folder);
    if (seen.has(path))
      throw unreadableFile(`Line ${element.line} of ${input.name} includes a file for the second time.`);
    try {
      yield* itemsOf(await fileInput(path), [...outer, ...ancestors], folder, seen.add(path));
    } catch (error) {
      throw error instanceof XmlProblem ? unreadableFile(`In the included ${path}: ${error.message}`) : error;
    }
  }
}

function includedPath(include: StreamedElement, input: Input, folder: string | undefined): string {
  const href = attributeOf(include, 'href') ?? '';
  const refuse = (why: string): never => {
    throw unreadableFile(`Line ${include.line} of ${input.name} includes "${href}", ${why}.`);
  };
  if (input.path === undefined || folder === undefined) return refuse('and only a file on disk may include others');
  const named = resolve(dirname(realpathSync(input.path)), href.replace(/^file:(\/\/)?/, ''));
  const isInside = (path: string): boolean => path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
  if (/^(?!file:)\w+:/.test(href) || !isInside(existsSync(named) ? realpathSync(named) : named))
    return refuse("which is outside the file's own folder");
  return existsSync(named) ? realpathSync(named) : refuse('which is not there');
}

/** A user's roster and blocks, which go in together: a file that breaks off must not leave a roster without its blocks. */
interface UserParts {
  readonly user: StreamedElement | undefined;
  readonly owner: string | undefined;
  readonly elements: StreamedElement[];
}

/** Reads only names, rosters, subscription requests and blocks. Passwords, in attributes or elements, are never looked at. */
export async function* readXep0227(input: Input): AsyncGenerator<ImportEntry> {
  const own = input.path === undefined ? [] : [realpathSync(input.path)];
  let parts: UserParts | undefined;
  for await (const { element, ancestors } of itemsOf(input, [], own.map(dirname)[0], new Set(own))) {
    const [user, host] = ['user', 'host'].map((wanted) => ancestors.findLast(({ name }) => name === wanted));
    const [name, domain] = [attributeOf(user, 'name')?.trim(), attributeOf(host, 'jid')?.trim()];
    const owner = name === undefined || domain === undefined ? undefined : `${name}@${domain}`;
    if (parts && parts.user !== user) {
      yield* entriesOf(parts);
      parts = undefined;
    }
    if (isImported(element) || isSubscriptionRequest(element))
      (parts ??= { user, owner, elements: [] }).elements.push(element);
    else yield { skipped: skippedElement(element, owner) };
  }
  if (parts) yield* entriesOf(parts);
}

function skippedElement(element: StreamedElement, owner: string | undefined): Skipped {
  if (ENCLOSING_ELEMENT.test(element.name)) {
    const what = `<${element.name}> ${attributeOf(element, 'name') ?? attributeOf(element, 'jid') ?? ''}`.trim();
    return { line: element.line, what, reason: 'It has no roster.' };
  }
  const skipped = unknownElement(element);
  return owner ? { ...skipped, what: `${skipped.what} of ${owner}` } : skipped;
}

/** A user with only subscription requests gets no list, so that no mailbox is created for them. */
function entriesOf({ owner, elements }: UserParts): ImportEntry[] {
  if (elements.some(isImported)) return [{ list: rosterList(owner, elements) }];
  return elements.map((element) => ({ skipped: skippedElement(element, owner) }));
}
