import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import type { ListSnapshot } from '../contacts/model.js';
import type { PortableContact, PortableGroup, Skipped } from '../contacts/transfer/portable-list.js';
import { unknownElement } from '../roaming/to-portable.js';
import { attributeOf, isNamed } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { XmlProblem } from '../xml/problem.js';
import type { Item, StreamedElement } from '../xml/stream.js';
import { flatContacts } from './flat-export.js';
import { fileInput, FormatError, type Found, type Input } from './input.js';
import { xmlItems } from './xml-items.js';

const ROSTER = 'jabber:iq:roster';
const XINCLUDE = 'http://www.w3.org/2001/XInclude';

/** The items of a file and of those that it includes. Each file is read once, and only from within the first one's folder. */
async function* itemsOf(
  input: Input,
  outer: readonly StreamedElement[],
  folder: string | undefined,
  seen: Set<string>,
): AsyncGenerator<Item> {
  const choose = (element: StreamedElement): 'enter' | 'keep' | 'note' =>
    /^(server-data|host|user)$/.test(element.name) ? 'enter' : isNamed(element, ROSTER, 'query') ? 'keep' : 'note';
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

/** Reads only names and rosters. Passwords, in attributes or elements, are never looked at. */
export async function* readXep0227(input: Input): AsyncGenerator<Found> {
  const own = input.path === undefined ? [] : [realpathSync(input.path)];
  for await (const { element, ancestors } of itemsOf(input, [], own.map(dirname)[0], new Set(own))) {
    const attribute = (of: string, name: string): string | undefined =>
      attributeOf(
        ancestors.findLast((ancestor) => ancestor.name === of),
        name,
      )?.trim();
    const [user, host] = [attribute('user', 'name'), attribute('host', 'jid')];
    const owner = user === undefined || host === undefined ? undefined : `${user}@${host}`;
    if (/^(server-data|host|user)$/.test(element.name)) {
      const what = `<${element.name}> ${attributeOf(element, 'name') ?? attributeOf(element, 'jid') ?? ''}`.trim();
      yield { skipped: { line: element.line, what, reason: 'It has no roster.' } };
      continue;
    }
    if (!isNamed(element, ROSTER, 'query')) {
      const skipped = unknownElement(element);
      yield { skipped: owner ? { ...skipped, what: `${skipped.what} of ${owner}` } : skipped };
      continue;
    }
    const groups = new Map<string, PortableGroup>();
    const contacts = element.children.filter(({ name }) => name === 'item').map((item) => rosterItem(item, groups));
    yield {
      list: {
        owner,
        line: element.line,
        groups: [],
        contacts,
        skipped: element.children.filter(({ name }) => name !== 'item').map(unknownElement),
      },
    };
  }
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

export function writeXep0227(snapshot: ListSnapshot, owner: string, leaveOut: (skipped: Skipped) => void): string {
  const jids = new Set<string>();
  const items = flatContacts(snapshot).flatMap(({ contact, groups }) => {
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
  const [user = '', host = ''] = owner.toLowerCase().split('@').map(escapeXml);
  return `<?xml version="1.0" encoding="utf-8"?>
<server-data xmlns="urn:xmpp:pie:0">
  <host jid="${host}">
    <user name="${user}">
      <query xmlns="${ROSTER}">
${items.join('')}      </query>
    </user>
  </host>
</server-data>
`;
}
