import { operation } from './operation.js';
import { contactId } from './requests/ids.js';

/** Removes a contact from every group. */
export const removeContactFromImList = operation('RemoveContactFromImList', async ({ request, mailbox }) => {
  await mailbox.change((list) => list.removeContact(contactId(mailbox, request.ContactId)));
}).withPaths({ contact: 'ContactId' });
