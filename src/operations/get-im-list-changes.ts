import type { ListHead } from '../contacts/model.js';
import { contactDelta, contactList, emptyDelta } from '../roaming/from-list.js';
import { LONGEST_WAIT_SECONDS, operation } from './operation.js';

/** Returns what has changed since a version, or the whole list where no delta can be given. */
export const getImListChanges = operation('GetImListChanges', async ({ request, mailbox, waitUntil }) => {
  const { SinceVersion: version = 0, WaitSeconds = 0 } = request;
  const stamp = request.Stamp?.trim();
  const isNews = (head: ListHead): boolean => head.version !== version || head.stamp !== (stamp ?? head.stamp);
  let head = await mailbox.head();
  if (WaitSeconds > 0 && !isNews(head))
    await waitUntil(Math.min(WaitSeconds, LONGEST_WAIT_SECONDS), async () => isNews((head = await mailbox.head())));

  if (!isNews(head)) return { Version: head.version, Stamp: head.stamp, contactDelta: emptyDelta(head) };
  const { snapshot, changes } = await mailbox.readSince({ version, stamp });
  const delta = changes && contactDelta(snapshot, version, changes);
  return {
    Version: snapshot.head.version,
    Stamp: snapshot.head.stamp,
    ...(delta ? { contactDelta: delta } : { contactList: contactList(snapshot) }),
  };
});
