import { operation } from './operation.js';
import { contactId } from './requests/ids.js';

/** Clears a contact's tag. */
export const untagImContact = operation('UntagImContact', async ({ request, mailbox }) => {
  await mailbox.change((list) => list.setTagged(contactId(mailbox, request.ContactId), false));
}).withPaths({ contact: 'ContactId' });
