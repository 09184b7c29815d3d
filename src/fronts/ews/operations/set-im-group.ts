import { operation } from './operation.js';
import { groupId } from './requests/ids.js';

/** Renames a group that the user added. */
export const setImGroup = operation('SetImGroup', async ({ request, mailbox }) => {
  await mailbox.change((list) => list.renameGroup(groupId(mailbox, request.GroupId), request.NewDisplayName));
}).withPaths({ group: 'GroupId', name: 'NewDisplayName' });
