import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DistributionList, TenantOverview } from '../../../src/fronts/console/api.js';
import { Panel } from '../../ui/layout.js';
import { Empty } from '../../ui/states.js';
import { counted } from '../../ui/format-text.js';
import type { RunAdminAction } from './admin-action.js';
import { AddList, EditList, RemoveList } from './list-dialogs.js';

export function ListsPanel({
  tenant: { lists, domains },
  act,
}: {
  tenant: TenantOverview;
  act: RunAdminAction;
}): VNode {
  const [adding, setAdding] = useState(false);
  const [editing, setEditing] = useState<DistributionList>();
  const [removing, setRemoving] = useState<DistributionList>();
  const currentOf = (loaded: DistributionList): DistributionList | undefined =>
    lists.find(({ address }) => address === loaded.address);
  const add = (
    <button type="button" onClick={() => setAdding(true)}>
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
      {adding && <AddList domains={domains} act={act} onClose={() => setAdding(false)} />}
      {editing && (
        <EditList loaded={editing} current={currentOf(editing)} act={act} onClose={() => setEditing(undefined)} />
      )}
      {removing && (
        <RemoveList loaded={removing} current={currentOf(removing)} act={act} onClose={() => setRemoving(undefined)} />
      )}
    </Panel>
  );
}
