import { operation } from './operation.js';
import { groupId } from './requests/ids.js';
import { addedPersona } from './shapes/visible-persona.js';

/** Adds a contact by its IM address. */
export const addNewImContactToGroup = operation('AddNewImContactToGroup', async (call) => {
  const { request, mailbox } = call;
  const group = request.GroupId && groupId(mailbox, request.GroupId);
  const { ImAddress, DisplayName } = request;
  return { Persona: await addedPersona(call, ImAddress, (list) => list.addImContact(ImAddress, DisplayName, group)) };
}).withPaths({ address: 'ImAddress', name: 'DisplayName', group: 'GroupId' });
