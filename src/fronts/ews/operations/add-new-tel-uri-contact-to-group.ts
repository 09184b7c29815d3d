import { operation } from './operation.js';
import { groupId } from './requests/ids.js';
import { persona } from './shapes/persona.js';

/** Adds a phone contact by its tel URI. */
export const addNewTelUriContactToGroup = operation('AddNewTelUriContactToGroup', async ({ request, mailbox }) => {
  const group = request.GroupId && groupId(mailbox, request.GroupId);
  const phone = { number: request.ImTelephoneNumber, sipAddress: request.ImContactSipUriAddress };
  const contact = await mailbox.change((list) => list.addPhoneContact(request.TelUriAddress, phone, group));
  return { Persona: persona(mailbox.ids, contact) };
}).withPaths({
  address: 'TelUriAddress',
  number: 'ImTelephoneNumber',
  sipAddress: 'ImContactSipUriAddress',
  group: 'GroupId',
});
