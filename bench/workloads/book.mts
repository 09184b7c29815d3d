import { createClient } from '../../src/index.js';
import { addressOf, bearer, call, envelope, expectCount, range, seededStore } from '../harness/calls.mjs';
import { type Load, compareLoads, printGoal } from '../harness/load.mjs';
import { type Server, startUcs } from '../harness/processes.mjs';

const SHAPE = '<m:ItemShape><t:BaseShape>Default</t:BaseShape></m:ItemShape>';
const CONTACTS = '<t:DistinguishedFolderId Id="contacts"/>';
const SYLLABLES = 'ba co di fu ga he jo ka li mo na pe ri sa to vu wa xe yo zu'.split(' ');

/** Names are spread evenly, so a prefix matches ten times as many in the larger book. */
function nameOf(n: number): string {
  return range(4)
    .map((place) => SYLLABLES[Math.floor(n / 20 ** place) % 20])
    .join('');
}

const page = (offset: number): string =>
  `<m:IndexedPageItemView MaxEntriesReturned="50" Offset="${offset}" BasePoint="Beginning"/>`;

const findItem = (offset: number): string =>
  envelope('m:FindItem', `${SHAPE}${page(offset)}<m:ParentFolderIds>${CONTACTS}</m:ParentFolderIds>`).replace(
    '<m:FindItem',
    '$& Traversal="Shallow"',
  );

/** Each request comes with the element that its reply must hold, and how many times. */
async function startWithAddressBook(
  size: number,
): Promise<{ server: Server; requests: Record<string, [string, string, number]> }> {
  const server = await startUcs(await seededStore(1, 0));
  const client = createClient({ url: server.url, user: addressOf(0), token: 'token0' });
  const add = (numbers: number[]): Promise<unknown> => {
    const Contact = numbers.map((n) => ({
      GivenName: nameOf(n),
      Surname: `e${nameOf(n * 7919)}`,
      CompanyName: 'Acme',
      EmailAddresses: { Entry: [{ Key: 'EmailAddress1' as const, $value: `${n}@example.org` }] },
    }));
    return client.CreateItem({ Items: { Contact } });
  };
  for (let start = 1; start < size; start += 1000) await add(range(Math.min(1000, size - start)).map((n) => start + n));
  let state: string | undefined;
  for (let isLast = false; !isLast;) {
    const reply = await client.SyncFolderItems({
      ItemShape: { BaseShape: 'IdOnly' },
      SyncFolderId: { DistinguishedFolderId: { Id: 'contacts' } },
      SyncState: state,
      MaxChangesReturned: 512,
    });
    const [result] = reply.ResponseMessages.SyncFolderItemsResponseMessage;
    [state, isLast] = [result?.SyncState, result?.IncludesLastItemInRange !== false];
  }
  await add([0]);
  const people = (prefix: string): string =>
    envelope(
      'm:FindPeople',
      `${page(0)}<m:ParentFolderId>${CONTACTS}</m:ParentFolderId><m:QueryString>${prefix}</m:QueryString>`,
    );
  const resolve = envelope('m:ResolveNames', '<m:UnresolvedEntry>ka</m:UnresolvedEntry>').replace(
    '<m:ResolveNames',
    '$& ReturnFullContactData="false"',
  );
  const sync = envelope(
    'm:SyncFolderItems',
    `${SHAPE}<m:SyncFolderId>${CONTACTS}</m:SyncFolderId><m:SyncState>${state ?? ''}</m:SyncState><m:MaxChangesReturned>100</m:MaxChangesReturned>`,
  );
  return {
    server,
    requests: {
      'first page': [findItem(0), 'Contact', 50],
      'middle page': [findItem(size / 2), 'Contact', 50],
      'people, 5% match': [people('ka'), 'Persona', 50],
      'people, one match': [people(nameOf(4321)), 'Persona', 1],
      resolve: [resolve, 'Resolution', 100],
      sync: [sync, 'Create', 1],
    },
  };
}

/** Searching and syncing an address book of 50,000, against one of 5,000. */
export async function book(): Promise<void> {
  const [small, large] = [await startWithAddressBook(5000), await startWithAddressBook(50_000)];
  for (const name of Object.keys(small.requests)) {
    const load = async ({ server, requests }: typeof small): Promise<Load> => {
      const [body = '', element = '', count = 0] = requests[name] ?? [];
      const reply = await call(server.url, bearer(0), body, /NoError|MultipleResults/);
      expectCount(reply, element, count);
      return { server, authorizations: [bearer(0)], bodies: [body], replyBytes: reply.length };
    };
    const figures = await compareLoads({ '5,000': await load(small), '50,000': await load(large) });
    printGoal(
      `${name}, time at 50,000 in times that at 5,000`,
      figures['5,000'].perSecond / figures['50,000'].perSecond,
      { atMost: 2 },
    );
  }
  for (const { server } of [small, large]) await server.stop();
}
