import { operation } from '../operation.js';
import { awaitNews } from '../requests/waiting.js';
import { containerFields } from '../shapes/privacy.js';

/** Returns the caller's containers and their members. */
export const getContainers = operation('GetContainers', (call) =>
  awaitNews(call, call.privacy.watch([call.mailbox.address]), async () => ({
    result: containerFields(await call.privacy.containers()),
  })),
);
