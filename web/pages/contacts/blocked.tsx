import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ContainerMemberType } from '../../../src/formats/contract/types.generated.js';
import { call } from '../../server/request.js';
import { useAction } from '../../server/use-action.js';
import { FormDialog } from '../../ui/dialog.js';
import { type FormValues, Field } from '../../ui/fields.js';
import { Panel } from '../../ui/layout.js';
import { Empty, Problem } from '../../ui/states.js';
import { announce } from '../../ui/toast.js';
import { BLOCKED } from './list.js';

const MEMBER_LABELS = {
  user: '',
  domain: 'Everyone at ',
  sameEnterprise: 'Everyone in your organisation',
  federated: 'Everyone in federated organisations',
  publicCloud: 'Everyone on public networks',
  everyone: 'Everyone else',
};

const nameOf = ({ Type, Value = '' }: ContainerMemberType): string => MEMBER_LABELS[Type] + Value;

function block(entries: FormValues): Promise<unknown> {
  const Value = entries.text('whom');
  return call('SetContainerMembers', {
    Container: [{ Id: BLOCKED, Add: [{ Type: /.@/.test(Value) ? 'user' : 'domain', Value }] }],
  });
}

/** The blocked members. They need not be contacts, since a block stays when its contact is removed. */
export function Blocked({ members }: { members: readonly ContainerMemberType[] }): VNode {
  const [adding, setAdding] = useState(false);
  const { error, run } = useAction();
  async function unblock(member: ContainerMemberType): Promise<void> {
    await call('SetContainerMembers', { Container: [{ Id: BLOCKED, Remove: [member] }] });
    announce(`Unblocked ${nameOf(member)}.`);
  }
  const add = (
    <button type="button" onClick={() => setAdding(true)}>
      Block someone
    </button>
  );
  return (
    <Panel title="Blocked" about="They see you as offline, and are not told why." actions={add}>
      <Problem error={error} />
      {members.length === 0 && (
        <Empty icon="block" title="Nobody is blocked">
          <p>Block a contact from their card, or anyone else by address.</p>
        </Empty>
      )}
      <ul class="rows">
        {members.map((member) => (
          <li key={nameOf(member)} class="row">
            <strong class="who">{nameOf(member)}</strong>
            <button type="button" aria-label={`Unblock ${nameOf(member)}`} onClick={() => run(() => unblock(member))}>
              Unblock
            </button>
          </li>
        ))}
      </ul>
      {adding && (
        <FormDialog title="Block someone" verb="Block" dangerous onSubmit={block} onClose={() => setAdding(false)}>
          <Field
            label="Address or domain"
            name="whom"
            kind="address"
            hint="Such as bob@example.com, or example.com for everyone there"
            required
          />
        </FormDialog>
      )}
    </Panel>
  );
}
