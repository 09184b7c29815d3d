import { parseMember } from '../../contacts/containers/member.js';
import { Refusal } from '../../contacts/refusal.js';
import { choicesOf } from '../../contract/order.js';
import { operation } from '../operation.js';

/** Adds, moves and removes members. Naming a container that is not there adds it, unless only to remove from it. */
export const setContainerMembers = operation('SetContainerMembers', async ({ request, mailbox }) => {
  await mailbox.change(async ({ containers }) => {
    for (const container of request.Container) {
      const { Id, Delete, Add, Remove } = container;
      if (Delete && (Add ?? Remove))
        throw new Refusal('invalid', `Container ${Id} cannot be both deleted and changed.`).about(Id, /\.Id$/);
      if (Delete) await containers.delete(Id);
      else if (Add ?? !Remove) await containers.ensure(Id);
      for (const change of choicesOf(container)) {
        if (change.Add) await containers.add(Id, parseMember(change.Add.Type, change.Add.Value));
        if (change.Remove) await containers.remove(Id, parseMember(change.Remove.Type, change.Remove.Value));
      }
    }
  });
});
