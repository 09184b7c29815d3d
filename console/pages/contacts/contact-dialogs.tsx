import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../../server/request.js';
import { FormDialog } from '../../ui/dialog.js';
import { type Entries, Field, Select } from '../../ui/fields.js';
import { announce } from '../../ui/toast.js';
import { isolated } from '../../ui/words.js';
import { type Contact, type Containers, type Group, takesContacts } from './list.js';

const PRIVATE = 2;

interface Props {
  readonly contact: Contact;
  readonly onClose: () => void;
}

/** With no new level, the person counts as their domain or network again. */
export async function setLevel(member: string, from: number | undefined, to: number | undefined): Promise<void> {
  const members = [{ Type: 'user', Value: member } as const];
  if (to !== undefined) await call('SetContainerMembers', { Container: [{ Id: to, Add: members }] });
  else if (from !== undefined) await call('SetContainerMembers', { Container: [{ Id: from, Remove: members }] });
}

export function AddContact({
  groups,
  chosen,
  onClose,
}: {
  groups: readonly Group[];
  chosen?: Group;
  onClose: () => void;
}): VNode {
  async function add(entries: Entries): Promise<void> {
    const [ImAddress, DisplayName] = [entries.text('address'), entries.text('name') || undefined];
    await call('AddNewImContactToGroup', { ImAddress, DisplayName, GroupId: { Id: entries.text('group') } });
    announce(`Added ${isolated(DisplayName ?? ImAddress)}.`);
  }
  return (
    <FormDialog title="Add a contact" verb="Add" onSubmit={add} onClose={onClose}>
      <Field label="IM address" name="address" kind="address" hint="Such as bob@example.com" required />
      <Field label="Name" name="name" />
      <Select
        label="Group"
        name="group"
        initial={chosen?.id}
        options={groups.filter(takesContacts).map(({ id, name }) => [id, name])}
      />
    </FormDialog>
  );
}

export function RenameContact({ contact, onClose }: Props): VNode {
  const rename = (entries: Entries): Promise<unknown> =>
    call('UpdateImContact', { ContactId: { Id: contact.id }, DisplayName: entries.text('name') });
  return (
    <FormDialog title="Rename the contact" verb="Save" onSubmit={rename} onClose={onClose}>
      <Field
        label="Name"
        name="name"
        initial={contact.name === contact.address ? '' : contact.name}
        hint="Leave it empty to show the address."
      />
    </FormDialog>
  );
}

export function MoveContact({ contact, groups, onClose }: Props & { groups: readonly Group[] }): VNode {
  const open = groups.filter(takesContacts);
  const [before] = useState(() => open.filter(({ members }) => members.has(contact.id)).map(({ id }) => id));
  async function move(entries: Entries): Promise<void> {
    const after = entries.all('group');
    if (after.length === 0) throw new Error('Choose at least one group. To take the contact off the list, use Remove.');
    const ContactId = { Id: contact.id };
    // It joins first, since leaving its last group would take it off the list.
    for (const Id of after) if (!before.includes(Id)) await call('AddImContactToGroup', { ContactId, GroupId: { Id } });
    // Another client may have removed a group, or the contact from it, since the dialog opened.
    for (const { id: Id, members } of open)
      if (before.includes(Id) && members.has(contact.id) && !after.includes(Id))
        await call('RemoveImContactFromGroup', { ContactId, GroupId: { Id } });
  }
  return (
    <FormDialog title="Move the contact" verb="Save" onSubmit={move} onClose={onClose}>
      <fieldset>
        <legend>Groups of {isolated(contact.name)}</legend>
        {open.map(({ id, name }) => (
          <label key={id} class="choice">
            <input type="checkbox" name="group" value={id} defaultChecked={before.includes(id)} />
            <bdi>{name}</bdi>
          </label>
        ))}
      </fieldset>
    </FormDialog>
  );
}

export function SetLevel({
  contact,
  containers,
  level,
  onClose,
}: Props & { containers: Containers; level: number | undefined }): VNode {
  const levels = containers
    .filter(({ Id }) => Id !== PRIVATE)
    .map(({ Id, Name }) => [`${Id}`, Name ?? `Container ${Id}`] as const);
  const save = (entries: Entries): Promise<void> =>
    setLevel(contact.member ?? '', level, Number(entries.text('level')) || undefined);
  return (
    <FormDialog title="Choose what they see" verb="Save" onSubmit={save} onClose={onClose}>
      <p>{isolated(contact.name)} sees what you have published for their level.</p>
      <Select
        label="Privacy level"
        name="level"
        initial={`${level ?? ''}`}
        options={[['', 'Default for their domain or network'], ...levels]}
      />
    </FormDialog>
  );
}

export function RemoveContact({ contact, blocked, onClose }: Props & { blocked: boolean }): VNode {
  async function remove(): Promise<void> {
    await call('RemoveContactFromImList', { ContactId: { Id: contact.id } });
    announce(`Removed ${isolated(contact.name)}.`);
  }
  return (
    <FormDialog title="Remove the contact?" verb="Remove" dangerous onSubmit={remove} onClose={onClose}>
      <p>
        {isolated(contact.name)} leaves every group, in all your clients. {blocked && 'They stay blocked.'}
      </p>
    </FormDialog>
  );
}
