import { operation } from './operation.js';
import { imGroup } from './shapes/im-group.js';

/** Shows a mailing list as a group. */
export const addDistributionGroupToImList = operation(
  'AddDistributionGroupToImList',
  async ({ request, mailbox, directory }) => {
    const name = request.DisplayName ?? (await directory.distributionListName(request.SmtpAddress));
    const group = await mailbox.change((list) => list.addDistributionGroup(request.SmtpAddress, name));
    return { ImGroup: imGroup(mailbox.ids, { ...group, members: [] }) };
  },
).withPaths(({ DisplayName }) => ({
  address: 'SmtpAddress',
  name: DisplayName === undefined ? 'SmtpAddress' : 'DisplayName',
}));
