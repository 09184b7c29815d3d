import { groupId, operation } from './operation.js';
import { seenPersonas } from './shapes/seen-persona.js';

/** Adds a contact by its IM address. */
export const addNewImContactToGroup = operation('AddNewImContactToGroup', async (call) => {
  const { request, mailbox } = call;
  const group = request.GroupId && groupId(mailbox, request.GroupId);
  const contact = await mailbox.change((list) => list.addImContact(request.ImAddress, request.DisplayName, group));
  return { Persona: (await seenPersonas(call, [contact]))[0] };
});
