import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { BLOCKED } from '../contacts/containers/manifest.js';
import type { PortableContact, PortableGroup, Skipped } from '../contacts/transfer/portable-list.js';
import { unknownElement } from '../roaming/to-portable.js';
import { attributeOf, isNamed } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { XmlProblem } from '../xml/problem.js';
import type { Item, StreamedElement } from '../xml/stream.js';
import { type Contents, flatContacts } from './flat-export.js';
import { fileInput, FormatError, type Found, type Input } from './input.js';
import { xmlItems } from './xml-items.js';
import { blockListLines, blocksIn, holdsBlocks } from './xmpp-blocks.js';

const ROSTER = 'jabber:iq:roster';
const XINCLUDE = 'http://www.w3.org/2001/XInclude';
const OUTER = /^(server-data|host|user)$/;

const isRead = (element: StreamedElement): boolean => isNamed(element, ROSTER, 'query') || holdsBlocks(element);

/** The items of a file and of those that it includes. Each file is read once, and only from within the first one's folder. */
async function* itemsOf(
  input: Input,
  outer: readonly StreamedElement[],
  folder: string | undefined,
  seen: Set<string>,
): AsyncGenerator<Item> {
  const choose = (element: StreamedElement): 'enter' | 'keep' | 'note' =>
    OUTER.test(element.name) ? 'enter' : isRead(element) ? 'keep' : 'note';
  for await (const { element, ancestors } of xmlItems(input, choose)) {
    if (!isNamed(element, XINCLUDE, 'include')) {
      yield { element, ancestors: [...outer, ...ancestors] };
      continue;
    }
    const path = includedPath(element, input, folder);
    if (seen.has(path))
      throw new FormatError(`Line ${element.line} of ${input.name} includes a file for the second time.`);
    try {
      yield* itemsOf(await fileInput(path), [...outer, ...ancestors], folder, seen.add(path));
    } catch (error) {
      throw error instanceof XmlProblem ? new FormatError(`In the included ${path}: ${error.message}`) : error;
    }
  }
}

function includedPath(include: StreamedElement, input: Input, folder: string | undefined): string {
  const href = attributeOf(include, 'href') ?? '';
  const refuse = (why: string): never => {
    throw new FormatError(`Line ${include.line} of ${input.name} includes "${href}", ${why}.`);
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

/** Reads only names, rosters and blocks. Passwords, in attributes or elements, are never looked at. */
export async function* readXep0227(input: Input): AsyncGenerator<Found> {
  const own = input.path === undefined ? [] : [realpathSync(input.path)];
  let parts: UserParts | undefined;
  for await (const { element, ancestors } of itemsOf(input, [], own.map(dirname)[0], new Set(own))) {
    const [user, host] = ['user', 'host'].map((wanted) => ancestors.findLast(({ name }) => name === wanted));
    const [name, domain] = [attributeOf(user, 'name')?.trim(), attributeOf(host, 'jid')?.trim()];
    const owner = name === undefined || domain === undefined ? undefined : `${name}@${domain}`;
    if (parts && parts.user !== user) {
      yield listOf(parts);
      parts = undefined;
    }
    if (isRead(element)) (parts ??= { user, owner, elements: [] }).elements.push(element);
    else yield { skipped: passedOver(element, owner) };
  }
  if (parts) yield listOf(parts);
}

function passedOver(element: StreamedElement, owner: string | undefined): Skipped {
  if (OUTER.test(element.name)) {
    const what = `<${element.name}> ${attributeOf(element, 'name') ?? attributeOf(element, 'jid') ?? ''}`.trim();
    return { line: element.line, what, reason: 'It has no roster.' };
  }
  const skipped = unknownElement(element);
  return owner ? { ...skipped, what: `${skipped.what} of ${owner}` } : skipped;
}

function listOf({ owner, elements }: UserParts): Found {
  const roster = elements.filter(({ namespace }) => namespace === ROSTER).flatMap(({ children }) => children);
  const groups = new Map<string, PortableGroup>();
  const contacts = roster.filter(({ name }) => name === 'item').map((item) => rosterItem(item, groups));
  const skipped = roster.filter(({ name }) => name !== 'item').map(unknownElement);
  const members = elements.filter(holdsBlocks).flatMap((element) => blocksIn(element, skipped));
  return {
    list: { owner, line: elements[0]?.line, groups: [], contacts, containers: [{ id: BLOCKED, members }], skipped },
  };
}

function rosterItem(item: StreamedElement, groups: Map<string, PortableGroup>): PortableContact {
  const jid = attributeOf(item, 'jid')?.trim() ?? '';
  const subscription = attributeOf(item, 'subscription')?.trim();
  const groupOf = ({ text, line }: StreamedElement): PortableGroup => {
    const group = groups.get(text) ?? { name: text.trim(), line };
    groups.set(text, group);
    return group;
  };
  return {
    // A gateway has no @, and so is no SIP address.
    address: /^[^@/]+@[^@/]+$/.test(jid) ? jid : `xmpp:${jid}`,
    name: attributeOf(item, 'name'),
    groups: item.children.filter(({ name, text }) => name === 'group' && text.trim()).map(groupOf),
    subscribed: subscription === undefined ? undefined : subscription === 'both' || subscription === 'to',
    line: item.line,
  };
}

export function writeXep0227(contents: Contents, owner: string, leaveOut: (skipped: Skipped) => void): string {
  const jids = new Set<string>();
  const items = flatContacts(contents).flatMap(({ contact, groups }) => {
    const jid = /^(?:(?:sips?:)?([^:;/]+@[^:;/]+)|xmpp:(.+))$/.exec(contact.address)?.slice(1).join('');
    if (jid === undefined || jids.has(jid.toLowerCase())) {
      leaveOut({
        what: contact.address,
        reason: jid === undefined ? 'It has no XMPP form.' : 'Another contact has the same JID.',
      });
      return [];
    }
    jids.add(jid.toLowerCase());
    const names = groups.map((group) => `<group>${escapeXml(group)}</group>`);
    const name = contact.name === null ? '' : ` name="${escapeXml(contact.name)}"`;
    return [
      `        <item jid="${escapeXml(jid)}"${name} subscription="${contact.subscribed ? 'both' : 'none'}">${names.join('')}</item>\n`,
    ];
  });
  const blocks = blockListLines(contents.containers?.memberships ?? [], leaveOut).map((line) => `      ${line}\n`);
  const [user = '', host = ''] = owner.toLowerCase().split('@').map(escapeXml);
  return `<?xml version="1.0" encoding="utf-8"?>
<server-data xmlns="urn:xmpp:pie:0">
  <host jid="${host}">
    <user name="${user}">
      <query xmlns="${ROSTER}">
${items.join('')}      </query>
${blocks.join('')}    </user>
  </host>
</server-data>
`;
}
