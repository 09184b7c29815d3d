import { operation } from './operation.js';
import { contactId, groupId } from './requests/ids.js';

/** Puts a contact that is on the list into a group. */
export const addImContactToGroup = operation('AddImContactToGroup', async ({ request, mailbox }) => {
  const contact = contactId(mailbox, request.ContactId);
  const group = request.GroupId && groupId(mailbox, request.GroupId);
  await mailbox.change((list) => list.addToGroup(contact, group));
}).withPaths({ contact: 'ContactId', group: 'GroupId' });
