import { contactId, operation } from './operation.js';

/** Removes a contact from every group. */
export const removeContactFromImList = operation('RemoveContactFromImList', async ({ request, mailbox }) => {
  await mailbox.change((list) => list.removeContact(contactId(mailbox, request.ContactId)));
});
