import { operation } from './operation.js';
import { imGroup } from './shapes/im-group.js';

/** Adds an empty group. */
export const addImGroup = operation('AddImGroup', async ({ request, mailbox }) => {
  const group = await mailbox.change((list) => list.addGroup(request.DisplayName));
  return { ImGroup: imGroup(mailbox.ids, { ...group, members: [] }) };
}).withPaths({ name: 'DisplayName' });
