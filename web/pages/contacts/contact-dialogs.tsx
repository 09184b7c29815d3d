import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { call } from '../../server/request.js';
import { FormDialog } from '../../ui/dialog.js';
import { asEntered, type FormValues, Field, Select } from '../../ui/fields.js';
import { announce } from '../../ui/toast.js';
import { bidiIsolate } from '../../ui/format-text.js';
import { changeCurrentList, useBaseline } from './concurrent-edits.js';
import { type Contact, type Containers, type Group, levelName, levelsIn, takesContacts } from './list.js';

const PRIVATE = 2;

interface Props {
  readonly contact: Contact;
  readonly onClose: () => void;
}

/** Empty for a contact that shows its address. */
const ownName = ({ name, address }: Contact): string => (name === address ? '' : asEntered(name));

const bareAddress = (address: string): string => address.toLowerCase().normalize().replace(/^sip:/, '');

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
  const baseline = useBaseline('');
  async function add(entries: FormValues): Promise<void> {
    const [ImAddress, DisplayName] = [entries.text('address'), entries.text('name') || undefined];
    await changeCurrentList(({ contacts }, change) => {
      // Adding an address that is already on the list renames its contact.
      const listed = contacts.find(({ address }) => bareAddress(address) === bareAddress(ImAddress));
      if (listed && ownName(listed) && DisplayName) {
        const warning = `${listed.address} is already on your list as ${bidiIsolate(listed.name)}. Add again to use your name.`;
        baseline.warnBeforeOverwrite(ownName(listed), DisplayName, warning);
      }
      return change('AddNewImContactToGroup', { ImAddress, DisplayName, GroupId: { Id: entries.text('group') } });
    });
    announce(`Added ${bidiIsolate(DisplayName ?? ImAddress)}.`);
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
  const baseline = useBaseline(ownName(contact));
  async function rename(entries: FormValues): Promise<void> {
    const wanted = entries.text('name');
    if (!baseline.isChanged(wanted)) return;
    await changeCurrentList(({ contacts }, change) => {
      const current = contacts.find(({ id }) => id === contact.id);
      if (current) {
        const warning = `Another client has renamed the contact to ${bidiIsolate(current.name)}. Save again to use your name.`;
        baseline.warnBeforeOverwrite(ownName(current), wanted, warning);
      }
      return change('UpdateImContact', { ContactId: { Id: contact.id }, DisplayName: wanted });
    });
  }
  return (
    <FormDialog title="Rename the contact" verb="Save" onSubmit={rename} onClose={onClose}>
      <Field label="Name" name="name" initial={baseline.initial} hint="Leave it empty to show the address." />
    </FormDialog>
  );
}

export function MoveContact({ contact, groups, onClose }: Props & { groups: readonly Group[] }): VNode {
  const open = groups.filter(takesContacts);
  const [before] = useState(() => open.filter(({ members }) => members.has(contact.id)).map(({ id }) => id));
  // The groups that the user knows the contact to be in.
  const known = useRef(before);
  const ContactId = { Id: contact.id };
  const leave = (Id: string): Promise<void> =>
    changeCurrentList(async (list, change) => {
      const current = list.groups.filter((group) => takesContacts(group) && group.members.has(contact.id));
      // Another client may have removed the group, or the contact from it or from the groups that it was to keep.
      if (!current.some(({ id }) => id === Id)) return;
      if (current.length === 1) {
        known.current = [Id];
        throw new Error(
          `Another client has taken ${bidiIsolate(contact.name)} out of the groups that you kept. Save again to put them back.`,
        );
      }
      await change('RemoveImContactFromGroup', { ContactId, GroupId: { Id } });
    });
  async function move(entries: FormValues): Promise<void> {
    const after = entries.all('group');
    if (after.length === 0) throw new Error('Choose at least one group. To take the contact off the list, use Remove.');
    // Add before removing, since a contact that leaves its last group is taken off the list.
    for (const Id of after)
      if (!known.current.includes(Id)) await call('AddImContactToGroup', { ContactId, GroupId: { Id } });
    for (const Id of known.current) if (!after.includes(Id)) await leave(Id);
  }
  return (
    <FormDialog title="Move the contact" verb="Save" onSubmit={move} onClose={onClose}>
      <fieldset>
        <legend>Groups of {bidiIsolate(contact.name)}</legend>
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
  const baseline = useBaseline(`${level ?? ''}`);
  async function save(entries: FormValues): Promise<void> {
    const wanted = entries.text('level');
    if (!baseline.isChanged(wanted)) return;
    const { Container: stored = [] } = await call('GetContainers', {});
    const current = levelsIn(stored).get(contact.member);
    const warning = `Another client has set their level to ${levelName(stored, current)}. Save again to use your choice.`;
    baseline.warnBeforeOverwrite(`${current ?? ''}`, wanted, warning);
    await setLevel(contact.member ?? '', current, Number(wanted) || undefined);
  }
  return (
    <FormDialog title="Choose what they see" verb="Save" onSubmit={save} onClose={onClose}>
      <p>{bidiIsolate(contact.name)} sees what you have published for their level.</p>
      <Select
        label="Privacy level"
        name="level"
        initial={baseline.initial}
        options={[['', 'Default for their domain or network'], ...levels]}
      />
    </FormDialog>
  );
}

export function RemoveContact({ contact, blocked, onClose }: Props & { blocked: boolean }): VNode {
  async function remove(): Promise<void> {
    await call('RemoveContactFromImList', { ContactId: { Id: contact.id } });
    announce(`Removed ${bidiIsolate(contact.name)}.`);
  }
  return (
    <FormDialog title="Remove the contact?" verb="Remove" dangerous onSubmit={remove} onClose={onClose}>
      <p>
        {bidiIsolate(contact.name)} leaves every group, in all your clients. {blocked && 'They stay blocked.'}
      </p>
    </FormDialog>
  );
}
