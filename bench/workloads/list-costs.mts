import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from '../../src/index.js';
import {
  addContact,
  addressOf,
  bearer,
  call,
  envelope,
  expectCount,
  GET_LIST,
  range,
  seededStore,
} from '../harness/calls.mjs';
import { costRatio, type Step, timed } from '../harness/cost-ratio.mjs';
import { printGoal } from '../harness/load.mjs';
import { startUcs } from '../harness/processes.mjs';

const [LIST, WATCHERS] = [250, 50];

const found = (reply: Buffer, pattern: RegExp): string => pattern.exec(reply.toString())?.[1] ?? '';

/** Returns a function that replaces one instance with a new value each time. */
function publisher(url: string, user: number, category: string, container: number, value: (n: number) => string) {
  let version = 0;
  return (): Promise<Buffer> => {
    const key = `Category="${category}" Instance="0" Container="${container}" Version="${version}"`;
    const publication = `<u:Publication ${key}>${value(version++)}</u:Publication>`;
    return call(url, bearer(user), envelope('u:PublishCategories', publication));
  };
}

async function listOf(size: number): Promise<{ delta: Step; item: Step; stop: () => Promise<void> }> {
  const server = await startUcs(await seededStore(1, size));
  const ask = (body: string): Promise<Buffer> => call(server.url, bearer(0), body);
  const version = found(await ask(envelope('u:GetImListChanges')), /deltaNum="(\d+)"/);
  const id = found(await ask(addContact('new@example.org', 'New')), /SourceId Id="([^"]+)"/);
  const step = (body: string, element: string) => () => timed(async () => expectCount(await ask(body), element, 1));
  return {
    delta: step(envelope('u:GetImListChanges', `<u:SinceVersion>${version}</u:SinceVersion>`), 'addedContact'),
    item: step(envelope('m:GetImItems', `<m:ContactIds><t:ItemId Id="${id}"/></m:ContactIds>`), 'Persona'),
    stop: () => server.stop(),
  };
}

async function partsOfList(): Promise<void> {
  const [small, large] = [await listOf(LIST), await listOf(10 * LIST)];
  printGoal('a delta of one change, at ten times the list', await costRatio(small.delta, large.delta), { atMost: 2 });
  printGoal('one contact, at ten times the list', await costRatio(small.item, large.item), { atMost: 2 });
  for (const list of [small, large]) await list.stop();
}

async function cardOfAnotherTenant(): Promise<void> {
  const db = await seededStore(1, LIST);
  await (await startServer({ db, users: [{ address: 'zoe@other.example', token: 'token1' }] })).close();
  const server = await startUcs(db);
  const card = (n: number): string =>
    `<contactCard xmlns="http://schemas.microsoft.com/2006/09/sip/contactcard"><title>${n}</title></contactCard>`;
  await publisher(server.url, 0, 'contactCard', 200, card)();
  const readAfter =
    (publish: () => Promise<Buffer>): Step =>
    async () => {
      await publish();
      return timed(() => call(server.url, bearer(0), GET_LIST));
    };
  const ratio = await costRatio(
    readAfter(publisher(server.url, 1, 'note', 200, (n) => `<note>${n}</note>`)),
    readAfter(publisher(server.url, 1, 'contactCard', 200, card)),
  );
  printGoal("a read after another tenant's card, in times one after its note", ratio, { atMost: 1.2 });
  await server.stop();
}

async function watchedBy(count: number): Promise<{ publish: Step; move: Step; stop: () => Promise<unknown> }> {
  const server = await startUcs(await seededStore(count + 1, 0));
  const wanted = `<u:Publisher>${addressOf(0)}</u:Publisher>`;
  const waits: Promise<Buffer>[] = [];
  for (const user of range(count).map((n) => n + 1)) {
    const token = found(await call(server.url, bearer(user), envelope('u:GetCategories', wanted)), /Token>([^<]+)</);
    const wait = `${wanted}<u:Token>${token}</u:Token><u:WaitSeconds>300</u:WaitSeconds>`;
    waits.push(call(server.url, bearer(user), envelope('u:GetCategories', wait)));
  }
  await sleep(500);
  const publish = publisher(server.url, 0, 'note', 400, (n) => `<note>${n}</note>`);
  let moves = 0;
  const move = (): Promise<Buffer> => {
    const member = `<u:Add Type="user" Value="outsider${moves++}@example.org"/>`;
    return call(
      server.url,
      bearer(0),
      envelope('u:SetContainerMembers', `<u:Container Id="400">${member}</u:Container>`),
    );
  };
  return { publish: () => timed(publish), move: () => timed(move), stop: () => Promise.all([server.stop(), ...waits]) };
}

async function hiddenPresence(): Promise<void> {
  const [few, many] = [await watchedBy(WATCHERS), await watchedBy(10 * WATCHERS)];
  printGoal('a hidden change, at ten times the watchers', await costRatio(few.publish, many.publish), { atMost: 2 });
  printGoal("another's move between containers, at ten times the watchers", await costRatio(few.move, many.move), {
    atMost: 2,
  });
  for (const watched of [few, many]) await watched.stop();
}

/** What must not cost more because a list is long, a user has many watchers, or another tenant is busy. */
export async function listCosts(): Promise<void> {
  await partsOfList();
  await cardOfAnotherTenant();
  await hiddenPresence();
}
