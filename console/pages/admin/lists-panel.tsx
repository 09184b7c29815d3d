import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DistributionList, TenantOverview } from '../../../src/console/api.js';
import { FormDialog } from '../../ui/dialog.js';
import { type Entries, Field } from '../../ui/fields.js';
import { Panel } from '../../ui/layout.js';
import { Empty } from '../../ui/states.js';
import { announce } from '../../ui/toast.js';
import { counted } from '../../ui/words.js';
import type { Act } from './act.js';

export function ListsPanel({ tenant: { lists, domains }, act }: { tenant: TenantOverview; act: Act }): VNode {
  const [editing, setEditing] = useState<Partial<DistributionList>>();
  const [removing, setRemoving] = useState<DistributionList>();
  async function save(entries: Entries): Promise<void> {
    const address = editing?.address ?? entries.text('address');
    const members = entries
      .text('members')
      .split(/[\s,;]+/)
      .filter(Boolean);
    await act('save-list', { address, name: entries.text('name'), members, isNew: editing?.address === undefined });
    announce(`Saved ${address}.`);
  }
  const add = (
    <button type="button" onClick={() => setEditing({})}>
      Add list
    </button>
  );
  return (
    <Panel title="Distribution lists" about={counted(lists.length, 'list')} actions={add}>
      {lists.length === 0 && (
        <Empty icon="people" title="No lists yet">
          <p>Add one, and anyone in the tenant can put it on their contact list as a group.</p>
        </Empty>
      )}
      <ul class="rows" aria-label="Distribution lists">
        {lists.map((list) => (
          <li key={list.address} class="row">
            <span class="who">
              <strong dir="auto">{list.name ?? list.address}</strong>
              <span class="quiet">
                {[list.name && list.address, counted(list.members.length, 'member')].filter(Boolean).join(', ')}
              </span>
            </span>
            <button type="button" aria-label={`Edit ${list.address}`} onClick={() => setEditing(list)}>
              Edit
            </button>
            <button type="button" class="wary" aria-label={`Remove ${list.address}`} onClick={() => setRemoving(list)}>
              Remove
            </button>
          </li>
        ))}
      </ul>
      {editing && (
        <FormDialog
          title={editing.address ?? 'Add a distribution list'}
          verb="Save"
          onSubmit={save}
          onClose={() => setEditing(undefined)}
        >
          {!editing.address && (
            <Field label="Address" name="address" kind="address" hint={`At ${domains.join(' or ')}`} required />
          )}
          <Field label="Name" name="name" initial={editing.name ?? ''} />
          <Field
            label="Members"
            name="members"
            kind="lines"
            initial={editing.members?.join('\n')}
            hint="One address a line: users, other lists or outsiders."
          />
        </FormDialog>
      )}
      {removing && (
        <FormDialog
          title="Remove the list?"
          verb="Remove"
          dangerous
          onSubmit={() => act('remove-list', { address: removing.address })}
          onClose={() => setRemoving(undefined)}
        >
          <p>{removing.address} leaves the directory. Its members keep their accounts.</p>
        </FormDialog>
      )}
    </Panel>
  );
}
