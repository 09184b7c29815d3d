import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ManagedUser } from '../../../src/fronts/console/api.js';
import { useAction } from '../../server/use-action.js';
import { CopyButton } from '../../ui/copy-button.js';
import { Dialog, FormDialog } from '../../ui/dialog.js';
import { Code, DetailList } from '../../ui/layout.js';
import { Problem } from '../../ui/states.js';
import { formatNumber } from '../../ui/format-text.js';
import type { RunAdminAction } from './admin-action.js';

export const MIGRATION_LABELS = {
  migrated: 'Migrated',
  migrating: 'Under way',
  allowed: 'Not started',
  disabled: 'Not allowed',
};

export interface NewPassword {
  readonly address: string;
  readonly password: string;
}

export function PasswordDialog({ address, password, onClose }: NewPassword & { onClose: () => void }): VNode {
  return (
    <Dialog title="The new password" onClose={onClose}>
      <div class="stack whole">
        <p>This is the password of {address}. It is shown only this once, so copy it now.</p>
        <Code label="Password" text={password} />
        <div class="actions end">
          <CopyButton text={password} />
        </div>
      </div>
    </Dialog>
  );
}

interface Props {
  readonly user: ManagedUser;
  readonly isSelf: boolean;
  readonly act: RunAdminAction;
  readonly onReset: () => Promise<void>;
  readonly onClose: () => void;
}

export function UserDialog({ user, isSelf, act, onReset, onClose }: Props): VNode {
  const { address, name, isDisabled, mayImpersonate, tokens } = user;
  const [resetting, setResetting] = useState(false);
  const [revoking, setRevoking] = useState<ManagedUser['tokens'][number]>();
  const { error, run } = useAction();
  const facts = {
    Address: address,
    Status: isDisabled ? 'Disabled: every call is refused, and the list is kept' : 'Active',
    Contacts: formatNumber(user.contacts),
    Migration: MIGRATION_LABELS[user.migrationState],
  };
  return (
    <>
      <Dialog title={name ?? address} onClose={onClose}>
        <div class="stack">
          <DetailList facts={facts} />
          {mayImpersonate ? (
            <p class="quiet">
              This account may act for others, so only the operator can change it, with <code>ucs user set</code>.
            </p>
          ) : (
            <>
              <h3>Tokens</h3>
              {tokens.length === 0 && (
                <p class="quiet">
                  None. The operator makes one with <code>ucs token create</code>.
                </p>
              )}
              {tokens.map((token) => (
                <div key={token.id} class="row bare">
                  <span class="who">
                    <strong>{token.name ?? token.id}</strong>
                    <span class="quiet">
                      {token.kind}
                      {token.schemes && ` for ${token.schemes.join(' and ')}`}, made{' '}
                      {new Date(token.createdAt).toLocaleDateString()}
                    </span>
                  </span>
                  <button
                    type="button"
                    class="wary"
                    aria-label={`Revoke ${token.name ?? token.id}`}
                    onClick={() => setRevoking(token)}
                  >
                    Revoke
                  </button>
                </div>
              ))}
              <Problem error={error} />
              <div class="actions">
                <button type="button" onClick={() => setResetting(true)}>
                  Reset password
                </button>
                {!isSelf && (
                  <button
                    type="button"
                    class={isDisabled ? '' : 'wary'}
                    onClick={() => run(() => act('set-disabled', { address, disabled: !isDisabled }))}
                  >
                    {isDisabled ? 'Enable' : 'Disable'}
                  </button>
                )}
              </div>
            </>
          )}
        </div>
      </Dialog>
      {resetting && (
        <FormDialog
          title="Reset the password?"
          verb="Reset"
          dangerous
          onSubmit={onReset}
          onClose={() => setResetting(false)}
        >
          <p>
            The old password stops working at once, and {isSelf ? 'you are' : `${address} is`} signed out of the
            console. Tokens keep working.
          </p>
        </FormDialog>
      )}
      {revoking && (
        <FormDialog
          title={`Revoke the ${revoking.kind}?`}
          verb="Revoke"
          dangerous
          onSubmit={() => act('revoke-token', { address, id: revoking.id })}
          onClose={() => setRevoking(undefined)}
        >
          <p>Whatever signs in with it is refused from its next call. This cannot be undone.</p>
        </FormDialog>
      )}
    </>
  );
}
