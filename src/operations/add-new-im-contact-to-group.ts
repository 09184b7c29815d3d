import { groupId, operation } from './operation.js';
import { persona } from './shapes/persona.js';

/** Adds a contact by its IM address. */
export const addNewImContactToGroup = operation('AddNewImContactToGroup', async ({ request, mailbox }) => {
  const group = request.GroupId && groupId(mailbox, request.GroupId);
  const contact = await mailbox.change((list) => list.addImContact(request.ImAddress, request.DisplayName, group));
  return { Persona: persona(mailbox.ids, contact) };
});
