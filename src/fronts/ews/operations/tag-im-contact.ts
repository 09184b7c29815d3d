import { operation } from './operation.js';
import { contactId } from './requests/ids.js';

/** Sets a contact's tag. From the patent; Exchange's clients add to the Tagged group instead. */
export const tagImContact = operation('TagImContact', async ({ request, mailbox }) => {
  await mailbox.change((list) => list.setTagged(contactId(mailbox, request.ContactId), true));
}).withPaths({ contact: 'ContactId' });
