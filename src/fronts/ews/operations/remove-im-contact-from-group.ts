import { operation } from './operation.js';
import { contactId, groupId } from './requests/ids.js';

/** Takes a contact out of a group, and off the list if that was its last. */
export const removeImContactFromGroup = operation('RemoveImContactFromGroup', async ({ request, mailbox }) => {
  const contact = contactId(mailbox, request.ContactId);
  const group = groupId(mailbox, request.GroupId);
  await mailbox.change((list) => list.removeFromGroup(contact, group));
}).withPaths({ contact: 'ContactId', group: 'GroupId' });
