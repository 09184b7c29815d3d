import { contactId, operation } from './operation.js';

/** Clears a contact's tag. */
export const untagImContact = operation('UntagImContact', async ({ request, mailbox }) => {
  await mailbox.change((list) => list.setTagged(contactId(mailbox, request.ContactId), false));
});
