import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { TenantOverview, User } from '../../../src/fronts/console/api.js';
import { request } from '../../server/request.js';
import { useLoaded } from '../../server/use-loaded.js';
import { DetailList, Page, Panel } from '../../ui/layout.js';
import { Loading, Problem } from '../../ui/states.js';
import { counted, formatNumber } from '../../ui/format-text.js';
import { adminActionRunner } from './admin-action.js';
import { ListsPanel } from './lists-panel.js';
import { MIGRATION_LABELS } from './user-dialogs.js';
import { UsersPanel } from './users-panel.js';

const TYPING_PAUSE_MS = 150;

function Summary({ tenant: { migration, limits, domains, federates } }: { tenant: TenantOverview }): VNode {
  const total = Object.values(migration).reduce((sum, count) => sum + count);
  const states = Object.entries(MIGRATION_LABELS).map(
    ([state, words]) => [words, formatNumber(migration[state as keyof typeof migration])] as const,
  );
  const facts = {
    Contacts: `${formatNumber(limits.maxContacts)} a list`,
    Groups: `${formatNumber(limits.maxGroups)} a list`,
    'Address book': counted(limits.maxAddressBook, 'contact'),
    Domains: domains.join(', '),
    Federation: federates ? 'On' : 'Off',
  };
  return (
    <div class="stack">
      <Panel title="Migration" about={`${formatNumber(migration.migrated)} of ${counted(total, 'user')} migrated`}>
        <div class="stack body">
          <progress aria-label="Users migrated" max={total} value={migration.migrated} />
          <DetailList facts={Object.fromEntries(states)} />
        </div>
      </Panel>
      <Panel title="Limits" about={['The operator changes these with ', <code>ucs tenant set</code>, '.']}>
        <div class="body">
          <DetailList facts={facts} />
        </div>
      </Panel>
    </div>
  );
}

export function AdminPage({ user }: { user: User }): VNode {
  const [search, setSearch] = useState('');
  const load = (signal: AbortSignal): Promise<TenantOverview> =>
    request(`admin?search=${encodeURIComponent(search)}`, { signal });
  const { value: tenant, error, reload } = useLoaded(load, search, search ? TYPING_PAUSE_MS : 0);
  const act = adminActionRunner(reload);
  return (
    <Page
      title="Administration"
      about={`Users and lists of ${tenant?.name ?? 'your tenant'}. Every change here is audited.`}
    >
      <Problem error={error} retry={reload} />
      {!tenant && !error && <Loading what="the tenant" />}
      {tenant && (
        <div class="columns uneven">
          <div class="stack">
            <UsersPanel
              tenant={tenant}
              self={user.address}
              search={search}
              onSearch={setSearch}
              act={act}
              reload={reload}
            />
            <ListsPanel tenant={tenant} act={act} />
          </div>
          <Summary tenant={tenant} />
        </div>
      )}
    </Page>
  );
}
