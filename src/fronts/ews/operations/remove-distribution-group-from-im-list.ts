import { operation } from './operation.js';
import { groupId } from './requests/ids.js';

/** Removes a distribution group. */
export const removeDistributionGroupFromImList = operation(
  'RemoveDistributionGroupFromImList',
  async ({ request, mailbox }) => {
    await mailbox.change((list) => list.removeDistributionGroup(groupId(mailbox, request.GroupId)));
  },
).withPaths({ group: 'GroupId' });
