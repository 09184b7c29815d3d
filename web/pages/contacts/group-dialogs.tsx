import type { VNode } from 'preact';
import { call } from '../../server/request.js';
import { FormDialog } from '../../ui/dialog.js';
import { asEntered, type FormValues, Field } from '../../ui/fields.js';
import { announce } from '../../ui/toast.js';
import { bidiIsolate } from '../../ui/format-text.js';
import { changeCurrentList, useBaseline } from './concurrent-edits.js';
import type { Group } from './list.js';

interface Props {
  readonly group: Group;
  readonly onClose: () => void;
}

export function AddGroup({ onAdded, onClose }: { onAdded: (id: string) => void; onClose: () => void }): VNode {
  async function add(entries: FormValues): Promise<void> {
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
  const baseline = useBaseline(asEntered(group.name));
  async function rename(entries: FormValues): Promise<void> {
    const wanted = entries.text('name');
    if (!baseline.isChanged(wanted)) return;
    await changeCurrentList(({ groups }, change) => {
      const current = asEntered(groups.find(({ id }) => id === group.id)?.name ?? wanted);
      const warning = `Another client has renamed the group to ${bidiIsolate(current)}. Save again to use your name.`;
      baseline.warnBeforeOverwrite(current, wanted, warning);
      return change('SetImGroup', { GroupId: { Id: group.id }, NewDisplayName: wanted });
    });
  }
  return (
    <FormDialog title="Rename the group" verb="Save" onSubmit={rename} onClose={onClose}>
      <Field label="Name" name="name" initial={baseline.initial} required />
    </FormDialog>
  );
}

export function RemoveGroup({ group, onClose }: Props): VNode {
  const isList = group.kind === 'DG';
  async function remove(): Promise<void> {
    await call(isList ? 'RemoveDistributionGroupFromImList' : 'RemoveImGroup', { GroupId: { Id: group.id } });
    announce(`Removed ${bidiIsolate(group.name)}.`);
  }
  return (
    <FormDialog
      title={`Remove ${bidiIsolate(group.name)}?`}
      verb="Remove"
      dangerous
      onSubmit={remove}
      onClose={onClose}
    >
      <p>
        {isList
          ? 'The distribution list itself stays in the directory.'
          : 'Its contacts stay. Those with no other group move to Other Contacts.'}
      </p>
    </FormDialog>
  );
}
