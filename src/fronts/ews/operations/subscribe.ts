import { Refusal } from '../../../domain/refusal.js';
import { startSubscription } from '../../../domain/sync/notifications.js';
import { operation } from './operation.js';
import { folderTargets } from './requests/folders.js';
import { readMailboxOf } from './requests/mailboxes.js';

/** Starts a pull or a streaming subscription. */
export const subscribe = operation('Subscribe', async (call) => {
  const { request, mailbox } = call;
  const { PullSubscriptionRequest: pull } = request;
  const subscriptionRequest = pull ?? request.StreamingSubscriptionRequest;
  if (!subscriptionRequest)
    throw new Refusal('invalid', 'PushSubscriptionRequest is not served here. Subscribe by pull or streaming.', {
      code: 'ErrorInvalidOperation',
      path: 'PushSubscriptionRequest',
    });
  const path = pull ? 'PullSubscriptionRequest' : 'StreamingSubscriptionRequest';
  if (!subscriptionRequest.FolderIds === !subscriptionRequest.SubscribeToAllFolders)
    throw new Refusal('invalid', 'Give either FolderIds or SubscribeToAllFolders.', {
      code: 'ErrorInvalidSubscriptionRequest',
      path,
    });
  const targets = subscriptionRequest.FolderIds && folderTargets(subscriptionRequest.FolderIds, `${path}.FolderIds`);
  // The first folder decides the mailbox, and any folder of another is refused.
  const folders = targets && (await readMailboxOf(call, targets[0], (reading) => reading.folders));
  const { id, watermark } = await startSubscription(call, {
    source: folders?.call.mailbox ?? mailbox,
    kind: pull ? 'pull' : 'streaming',
    folders: folders && targets.map((target) => folders.forSync(target).id),
    eventTypes: subscriptionRequest.EventTypes.EventType,
    minutes: pull?.Timeout,
    watermark: pull?.Watermark?.trim(),
  });
  return { SubscriptionId: mailbox.ids.encode('subscription', id), Watermark: pull && watermark };
}).withPaths({ watermark: 'PullSubscriptionRequest.Watermark' });
