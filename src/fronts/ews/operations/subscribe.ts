import { Refusal } from '../../../domain/refusal.js';
import { startSubscription } from '../../../domain/sync/notifications.js';
import { operation } from './operation.js';
import { folderTargets, RequestFolders } from './requests/folders.js';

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
  const folders = targets && new RequestFolders(call, await mailbox.withView(call.culture, (view) => view.folders()));
  const { id, watermark } = await startSubscription(call, {
    kind: pull ? 'pull' : 'streaming',
    folders: folders && targets.map((target) => folders.forSync(target).id),
    eventTypes: subscriptionRequest.EventTypes.EventType,
    minutes: pull?.Timeout,
    watermark: pull?.Watermark?.trim(),
  });
  return { SubscriptionId: mailbox.ids.encode('subscription', id), Watermark: pull && watermark };
}).withPaths({ watermark: 'PullSubscriptionRequest.Watermark' });
