import { on } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { bearer, call, envelope, expectCount, range, seededStore } from '../harness/calls.mjs';
import { costRatio, type Step, STEP_RUNS, timed } from '../harness/cost-ratio.mjs';
import { printGoal } from '../harness/load.mjs';
import { startUcs } from '../harness/processes.mjs';

const FOLDER = '<t:DistinguishedFolderId Id="contacts"/>';
const EVENTS = `<t:FolderIds>${FOLDER}</t:FolderIds><t:EventTypes><t:EventType>CreatedEvent</t:EventType></t:EventTypes>`;

const allOf = (reply: Buffer, element: string): string[] =>
  [...reply.toString().matchAll(new RegExp(`<(?:\\w+:)?${element}>([^<]+)<`, 'g'))].map(([, text = '']) => text);
const textOf = (reply: Buffer, element: string): string => allOf(reply, element)[0] ?? '';

const create = (count: number): string =>
  envelope('m:CreateItem', `<m:Items>${'<t:Contact><t:Surname>S</t:Surname></t:Contact>'.repeat(count)}</m:Items>`);
const sync = (state: string): string =>
  envelope(
    'm:SyncFolderItems',
    `<m:ItemShape><t:BaseShape>IdOnly</t:BaseShape></m:ItemShape><m:SyncFolderId>${FOLDER}</m:SyncFolderId>` +
      `<m:SyncState>${state}</m:SyncState><m:MaxChangesReturned>10</m:MaxChangesReturned>`,
  );
/** Each number is a property of its own, so that no update conflicts with an earlier one. */
function update(itemId: string, number: number): string {
  const property = `<t:ExtendedFieldURI PropertyTag="${0x6800 + number}" PropertyType="String"/>`;
  const value = `<t:Contact><t:ExtendedProperty>${property}<t:Value>x</t:Value></t:ExtendedProperty></t:Contact>`;
  const change = `<t:ItemId ${itemId}/><t:Updates><t:SetItemField>${property}${value}</t:SetItemField></t:Updates>`;
  return envelope('m:UpdateItem', `<m:ItemChanges><t:ItemChange>${change}</t:ItemChange></m:ItemChanges>`).replace(
    '<m:UpdateItem',
    '$& ConflictResolution="AutoResolve"',
  );
}

/** Opens a stream, and resolves once its first events have come. */
async function firstEvents(url: string, subscriptionId: string): Promise<void> {
  const ids = `<m:SubscriptionIds><t:SubscriptionId>${subscriptionId}</t:SubscriptionId></m:SubscriptionIds>`;
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(url, { method: 'POST', headers: { authorization: bearer(0) } }, resolve)
      .on('error', reject)
      .end(envelope('m:GetStreamingEvents', `${ids}<m:ConnectionTimeout>1</m:ConnectionTimeout>`));
  });
  for await (const [chunk] of on(response, 'data')) if (String(chunk).includes('CreatedEvent')) break;
  response.destroy();
}

/** A mailbox whose client has missed `calls` calls, each of which created `contacts` contacts. */
async function behindBy(
  calls: number,
  contacts: number,
): Promise<{ steps: Record<string, Step>; stop(): Promise<void> }> {
  const server = await startUcs(await seededStore(1, 0));
  const ask = (body: string): Promise<Buffer> => call(server.url, bearer(0), body);
  const itemId = /ItemId (Id="[^"]+" ChangeKey="[^"]+")/.exec((await ask(create(1))).toString())?.[1] ?? '';
  const state = textOf(await ask(sync('')), 'SyncState');
  const pull = await ask(
    envelope(
      'm:Subscribe',
      `<m:PullSubscriptionRequest>${EVENTS}<t:Timeout>30</t:Timeout></m:PullSubscriptionRequest>`,
    ),
  );
  const eventsAfter = (watermark: string): string =>
    envelope(
      'm:GetEvents',
      `<m:SubscriptionId>${textOf(pull, 'SubscriptionId')}</m:SubscriptionId><m:Watermark>${watermark}</m:Watermark>`,
    );
  const start = textOf(pull, 'Watermark');
  const streaming = envelope(
    'm:Subscribe',
    `<m:StreamingSubscriptionRequest>${EVENTS}</m:StreamingSubscriptionRequest>`,
  );
  const streams = await Promise.all(range(STEP_RUNS).map(async () => textOf(await ask(streaming), 'SubscriptionId')));
  let updates = 0;
  await ask(update(itemId, updates++));
  await Promise.all(
    range(Math.min(calls, 10)).map(async () => {
      for (let made = 0; made < calls; made += 10) await ask(create(contacts));
    }),
  );
  const beforeLastTen = allOf(await ask(eventsAfter(start)), 'Watermark').at(-11) ?? '';

  const counted =
    (body: string, element: string, count: number): Step =>
    () =>
      timed(async () => expectCount(await ask(body), element, count));
  async function stream(): Promise<number> {
    const id = streams.pop() ?? '';
    const time = await timed(() => firstEvents(server.url, id));
    await ask(envelope('m:Unsubscribe', `<m:SubscriptionId>${id}</m:SubscriptionId>`));
    return time;
  }
  return {
    steps: {
      'a page of a sync': counted(sync(state), 'Create', 10),
      'the last ten events': counted(eventsAfter(beforeLastTen), 'CreatedEvent', 10),
      "a stream's first events": stream,
      'an update by an old ChangeKey': () => timed(() => ask(update(itemId, updates++))),
    },
    stop: () => server.stop(),
  };
}

/** What must not cost more because a client is far behind, by many small changes or by one large one. */
export async function backlog(): Promise<void> {
  const shapes = {
    calls: [await behindBy(190, 1), await behindBy(1900, 1)],
    'contacts in one call': [await behindBy(1, 100), await behindBy(1, 1000)],
  };
  for (const [unit, mailboxes] of Object.entries(shapes)) {
    for (const name of Object.keys(mailboxes[0]?.steps ?? {})) {
      const steps = mailboxes.flatMap(({ steps }) => steps[name] ?? []);
      printGoal(`${name}, at ten times the ${unit}`, await costRatio(...steps), { atMost: 2 });
    }
    for (const mailbox of mailboxes) await mailbox.stop();
  }
}
