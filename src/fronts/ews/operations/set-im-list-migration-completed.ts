import { operation } from './operation.js';

/** Records whether the list has been moved into this store. */
export const setImListMigrationCompleted = operation('SetImListMigrationCompleted', async ({ request, mailbox }) => {
  await mailbox.change((list) => list.setMigrationCompleted(request.ImListMigrationCompleted));
});
