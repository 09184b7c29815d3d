import type { VNode } from 'preact';
import { call } from '../../server/request.js';
import { FormDialog } from '../../ui/dialog.js';
import { type Entries, Field } from '../../ui/fields.js';
import { announce } from '../../ui/toast.js';
import { isolated } from '../../ui/words.js';
import type { Group } from './list.js';

interface Props {
  readonly group: Group;
  readonly onClose: () => void;
}

export function AddGroup({ onAdded, onClose }: { onAdded: (id: string) => void; onClose: () => void }): VNode {
  async function add(entries: Entries): Promise<void> {
    const [DisplayName, SmtpAddress] = [entries.text('name'), entries.text('address')];
    const { ImGroup } = await (SmtpAddress
      ? call('AddDistributionGroupToImList', { SmtpAddress, DisplayName })
      : call('AddImGroup', { DisplayName }));
    onAdded(ImGroup?.ExchangeStoreId?.Id ?? '');
  }
  return (
    <FormDialog title="Add a group" verb="Add" onSubmit={add} onClose={onClose}>
      <Field label="Name" name="name" required />
      <Field
        label="Distribution list"
        name="address"
        kind="address"
        hint="Optional. With the address of a list, the group shows that list's members."
      />
    </FormDialog>
  );
}

export function RenameGroup({ group, onClose }: Props): VNode {
  const rename = (entries: Entries): Promise<unknown> =>
    call('SetImGroup', { GroupId: { Id: group.id }, NewDisplayName: entries.text('name') });
  return (
    <FormDialog title="Rename the group" verb="Save" onSubmit={rename} onClose={onClose}>
      <Field label="Name" name="name" initial={group.name} required />
    </FormDialog>
  );
}

export function RemoveGroup({ group, onClose }: Props): VNode {
  const isList = group.kind === 'DG';
  async function remove(): Promise<void> {
    await call(isList ? 'RemoveDistributionGroupFromImList' : 'RemoveImGroup', { GroupId: { Id: group.id } });
    announce(`Removed ${isolated(group.name)}.`);
  }
  return (
    <FormDialog title={`Remove ${isolated(group.name)}?`} verb="Remove" dangerous onSubmit={remove} onClose={onClose}>
      <p>
        {isList
          ? 'The distribution list itself stays in the directory.'
          : 'Its contacts stay. Those with no other group move to Other Contacts.'}
      </p>
    </FormDialog>
  );
}
