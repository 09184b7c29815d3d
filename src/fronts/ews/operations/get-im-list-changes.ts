import { ListFeed } from '../../../domain/sync/list-feed.js';
import { contactDelta, contactList, emptyDelta } from '../../../formats/roaming/from-list.js';
import { operation } from './operation.js';
import { longPoll } from './requests/long-poll.js';
import { forRoamingList } from './shapes/trimmers.js';

/** Returns what has changed since a version, or the whole list where no delta can be given. */
export const getImListChanges = operation('GetImListChanges', async (call) => {
  const { SinceVersion: version = 0, Stamp } = call.request;
  const known = { version, stamp: Stamp?.trim() };
  const feed = new ListFeed(call.mailbox, known);
  const hasChanges = await longPoll(call, feed);
  const { head } = feed;
  if (head && !hasChanges) return { Version: head.version, Stamp: head.stamp, contactDelta: emptyDelta(head) };

  const changed = await call.mailbox.readChanges(known);
  const delta = changed && contactDelta(changed, version);
  if (delta) return { Version: changed.head.version, Stamp: changed.head.stamp, contactDelta: delta };

  const snapshot = await call.mailbox.read(forRoamingList(call.budget));
  return { Version: snapshot.head.version, Stamp: snapshot.head.stamp, contactList: contactList(snapshot) };
});
