import { FOLDER_NAMES } from '../contacts/book/folders.js';
import { randomId } from '../contacts/ids.js';
import { Refusal } from '../contacts/refusal.js';
import { logAfter, watermarkAt } from '../contacts/sync/events.js';
import { STREAMING_MINUTES } from '../contacts/sync/subscriptions.js';
import { choicesOf } from '../contract/order.js';
import { operation } from './operation.js';
import { folderIn } from './requests/ids.js';

/** Starts a pull or a streaming subscription. */
export const subscribe = operation('Subscribe', async ({ request, mailbox, culture }) => {
  const { PullSubscriptionRequest: pull } = request;
  const terms = pull ?? request.StreamingSubscriptionRequest;
  if (!terms)
    throw new Refusal('invalid', 'PushSubscriptionRequest is not served here. Subscribe by pull or streaming.', {
      code: 'ErrorInvalidOperation',
    });
  if (!terms.FolderIds === !terms.SubscribeToAllFolders)
    throw new Refusal('invalid', 'Give either FolderIds or SubscribeToAllFolders.', {
      code: 'ErrorInvalidSubscriptionRequest',
    });
  const folders = terms.FolderIds
    ? [...new Set(choicesOf(terms.FolderIds).map((id) => folderIn(mailbox, id)))]
    : FOLDER_NAMES;
  const given = pull?.Watermark?.trim();
  if (given !== undefined) await mailbox.browse(culture, (view) => logAfter(view, given));

  const [id, watermark] = [randomId(), given ?? watermarkAt(await mailbox.head())];
  const eventTypes = [...new Set(terms.EventTypes.EventType)];
  await mailbox.subscriptions.add({
    id,
    kind: pull ? 'pull' : 'streaming',
    folders,
    eventTypes,
    minutes: pull?.Timeout ?? STREAMING_MINUTES,
    watermark,
  });
  return { SubscriptionId: mailbox.ids.encode('subscription', id), Watermark: pull && watermark };
});
