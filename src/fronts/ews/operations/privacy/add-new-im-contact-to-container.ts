import { userMember } from '../../../../domain/privacy/containers/member.js';
import { operation } from '../operation.js';
import { groupId } from '../requests/ids.js';
import { addedPersona } from '../shapes/visible-persona.js';

/** Adds a contact and its entry in a container, both or neither. */
export const addNewImContactToContainer = operation('AddNewImContactToContainer', async (call) => {
  const { request, mailbox } = call;
  const group = request.GroupId && groupId(mailbox, request.GroupId);
  const Persona = await addedPersona(call, request.ImAddress, async (list) => {
    const added = await list.addImContact(request.ImAddress, request.DisplayName, group);
    await list.containers.add(request.ContainerId, userMember(added.address));
    return added;
  });
  return { Persona };
}).withPaths({ address: 'ImAddress', name: 'DisplayName', group: 'GroupId', container: 'ContainerId' });
