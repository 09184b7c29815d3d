import type { Containers } from '../../../../domain/privacy/containers/containers.js';
import { parseMember } from '../../../../domain/privacy/containers/member.js';
import { Refusal } from '../../../../domain/refusal.js';
import type { Requests } from '../../../../formats/contract/types.generated.js';
import { operation } from '../operation.js';
import { choicesAt, withFieldPaths } from '../requests/field-paths.js';

type ContainerChange = Requests['SetContainerMembers']['Container'][number];

async function apply(containers: Containers, change: ContainerChange, path: string): Promise<void> {
  const { Id, Delete, Add, Remove } = change;
  if (Delete && (Add ?? Remove))
    throw new Refusal('invalid', `Container ${Id} cannot be both deleted and changed.`, { field: 'container' });
  if (Delete) await containers.delete(Id);
  else if (Add ?? !Remove) await containers.ensure(Id);
  for (const [{ Add: added, Remove: removed }, at] of choicesAt(change, path))
    await withFieldPaths({ member: `${at}.Value`, memberType: `${at}.Type` }, async () => {
      if (added) await containers.add(Id, parseMember(added.Type, added.Value));
      if (removed) await containers.remove(Id, parseMember(removed.Type, removed.Value));
    });
}

/** Adds, moves and removes members. Naming a container that is not there adds it, unless only to remove from it. */
export const setContainerMembers = operation('SetContainerMembers', async ({ request, mailbox }) => {
  await mailbox.change(async ({ containers }) => {
    for (const [index, change] of request.Container.entries()) {
      const path = `Container[${index}]`;
      await withFieldPaths({ container: `${path}.Id` }, () => apply(containers, change, path));
    }
  });
});
