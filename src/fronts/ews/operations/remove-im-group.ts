import { operation } from './operation.js';
import { groupId } from './requests/ids.js';

/** Removes a group that the user added, and keeps its members on the list. */
export const removeImGroup = operation('RemoveImGroup', async ({ request, mailbox }) => {
  await mailbox.change((list) => list.removeGroup(groupId(mailbox, request.GroupId)));
}).withPaths({ group: 'GroupId' });
