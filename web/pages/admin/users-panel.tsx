import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { TenantOverview } from '../../../src/fronts/console/api.js';
import { post } from '../../server/request.js';
import { FormDialog } from '../../ui/dialog.js';
import { type FormValues, Field, Search } from '../../ui/fields.js';
import { Icon } from '../../ui/icon.js';
import { Panel } from '../../ui/layout.js';
import { Badge, Empty } from '../../ui/states.js';
import { counted } from '../../ui/format-text.js';
import { Avatar } from '../../ui/avatar.js';
import type { RunAdminAction } from './admin-action.js';
import { type NewPassword, PasswordDialog, UserDialog } from './user-dialogs.js';

interface Props {
  readonly tenant: TenantOverview;
  readonly self: string;
  readonly search: string;
  readonly onSearch: (text: string) => void;
  readonly act: RunAdminAction;
  readonly reload: () => void;
}

export function UsersPanel({ tenant, self, search, onSearch, act, reload }: Props): VNode {
  const [adding, setAdding] = useState(false);
  const [openAddress, setOpenAddress] = useState<string>();
  const [password, setPassword] = useState<NewPassword>();
  const open = tenant.users.find(({ address }) => address === openAddress);

  // The page is read again only once the password has been seen: a reset of one's own ends the session.
  async function withPassword(name: string, fields: { address: string; name?: string }): Promise<void> {
    setPassword({ address: fields.address, ...(await post<{ password: string }>(`admin/${name}`, fields)) });
  }
  function closePassword(): void {
    setPassword(undefined);
    reload();
  }
  const add = (entries: FormValues): Promise<void> =>
    withPassword('add-user', { address: entries.text('address'), name: entries.text('name') });
  const actions = [
    <Search label="Search users" value={search} onType={onSearch} />,
    <button type="button" class="primary" onClick={() => setAdding(true)}>
      <Icon name="plus" />
      Add user
    </button>,
  ];
  const count = counted(tenant.users.length, 'user');
  return (
    <Panel
      title="Users"
      about={tenant.hasMoreUsers ? `The first ${count}. Search to find others.` : count}
      actions={actions}
    >
      {tenant.users.length === 0 && (
        <Empty icon="search" title="Nobody matches">
          <p>Try a part of a name or an address.</p>
        </Empty>
      )}
      <ul class="rows users" aria-label="Users">
        {tenant.users.map(({ address, name, isAdmin, isDisabled, mayImpersonate }) => (
          <li key={address}>
            <button type="button" class="row" onClick={() => setOpenAddress(address)}>
              <Avatar name={name ?? address} />
              <span class="who">
                <strong dir="auto">{name ?? address}</strong>
                {name && <span class="quiet">{address}</span>}
              </span>
              {isAdmin && <Badge tone="good">Admin</Badge>}
              {mayImpersonate && <Badge>Acts for others</Badge>}
              {isDisabled && <Badge tone="bad">Disabled</Badge>}
            </button>
          </li>
        ))}
      </ul>
      {open && (
        <UserDialog
          user={open}
          isSelf={open.address === self}
          act={act}
          onReset={() => withPassword('reset-password', { address: open.address })}
          onClose={() => setOpenAddress(undefined)}
        />
      )}
      {adding && (
        <FormDialog title="Add a user" verb="Add" onSubmit={add} onClose={() => setAdding(false)}>
          <Field label="Address" name="address" kind="address" hint={`At ${tenant.domains.join(' or ')}`} required />
          <Field label="Name" name="name" />
        </FormDialog>
      )}
      {password && <PasswordDialog {...password} onClose={closePassword} />}
    </Panel>
  );
}
