import { operation } from '../operation.js';
import { longPollState } from '../requests/long-poll.js';
import { containerFields } from '../shapes/privacy.js';

/** Returns the caller's containers and their members. */
export const getContainers = operation('GetContainers', (call) =>
  longPollState(call, call.privacy.watch([call.mailbox.address]), async () => ({
    state: containerFields(await call.privacy.containers()),
  })),
);
