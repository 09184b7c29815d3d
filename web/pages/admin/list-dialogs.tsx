import type { VNode } from 'preact';
import type { DistributionList, DistributionListEdit } from '../../../src/fronts/console/api.js';
import { FormDialog } from '../../ui/dialog.js';
import { asEntered, type FormValues, Field } from '../../ui/fields.js';
import { announce } from '../../ui/toast.js';
import { counted, bidiIsolate } from '../../ui/format-text.js';
import type { RunAdminAction } from './admin-action.js';

interface Props {
  /** The list as it was when the dialog opened. */
  readonly loaded: DistributionList;
  /**
   * The list as the page last read it, which it does again after a conflict. Undefined if the list has been removed.
   */
  readonly current: DistributionList | undefined;
  readonly act: RunAdminAction;
  readonly onClose: () => void;
}

const addressesIn = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);

function onlyIn(addresses: readonly string[], others: readonly string[]): string[] {
  const known = new Set(others);
  return addresses.filter((address) => !known.has(address));
}

async function addList(act: RunAdminAction, address: string, entries: FormValues): Promise<void> {
  const members = addressesIn(entries.text('members'));
  await act('save-list', { address, name: entries.text('name'), members, isNew: true });
  announce(`Saved ${address}.`);
}

function ListFields({ list }: { list?: DistributionList }): VNode {
  return (
    <>
      <Field label="Name" name="name" initial={list?.name ?? ''} />
      <Field
        label="Members"
        name="members"
        kind="lines"
        initial={list?.members.join('\n')}
        hint="One address a line: users, other lists or outsiders."
      />
    </>
  );
}

export function AddList({
  domains,
  act,
  onClose,
}: Pick<Props, 'act' | 'onClose'> & { domains: readonly string[] }): VNode {
  const add = (entries: FormValues): Promise<void> => addList(act, entries.text('address'), entries);
  return (
    <FormDialog title="Add a distribution list" verb="Save" onSubmit={add} onClose={onClose}>
      <Field label="Address" name="address" kind="address" hint={`At ${domains.join(' or ')}`} required />
      <ListFields />
    </FormDialog>
  );
}

/** Sends only what was changed here, so that the server can merge it with what others have changed. */
export function EditList({ loaded, current, act, onClose }: Props): VNode {
  const { address } = loaded;
  async function save(entries: FormValues): Promise<void> {
    if (!current) return addList(act, address, entries);
    const name = entries.text('name');
    const [before, after] = [addressesIn(loaded.members.join('\n')), addressesIn(entries.text('members'))];
    const edit: DistributionListEdit = {
      // The dialog shows the current name if it has changed, so the user never overwrites a name without seeing it.
      name: name === asEntered(loaded.name ?? '') ? undefined : { from: current.name, to: name },
      add: onlyIn(after, before),
      remove: onlyIn(before, after),
    };
    await act('edit-list', { address, ...edit });
    announce(`Saved ${address}.`);
  }
  return (
    <FormDialog title={address} verb={current ? 'Save' : 'Add it again'} onSubmit={save} onClose={onClose}>
      <ListFields list={loaded} />
      {current && current.name !== loaded.name && (
        <p role="status">
          Someone else has {current.name === null ? 'cleared its name' : `named it ${bidiIsolate(current.name)}`}. If
          you have changed the name here, Save replaces theirs with yours.
        </p>
      )}
    </FormDialog>
  );
}

/** The server removes the list only if it still has the name and the members that the page shows. */
export function RemoveList({ loaded, current = loaded, act, onClose }: Props): VNode {
  const { address, name, members } = current;
  const remove = (): Promise<unknown> => act('remove-list', { address, expected: { name, members } });
  return (
    <FormDialog title="Remove the list?" verb="Remove" dangerous onSubmit={remove} onClose={onClose}>
      <p>
        {name ? `${bidiIsolate(name)} (${address})` : address}, with {counted(members.length, 'member')}, leaves the
        directory. Its members keep their accounts.
      </p>
    </FormDialog>
  );
}
