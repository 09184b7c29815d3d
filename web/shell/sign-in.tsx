import type { VNode } from 'preact';
import type { Session } from '../../src/fronts/console/api.js';
import { post, RequestError } from '../server/request.js';
import { useAction } from '../server/use-action.js';
import { FormValues, Field } from '../ui/fields.js';
import { Problem } from '../ui/states.js';
import { Brand } from './brand.js';

async function signIn(entries: FormValues): Promise<Session> {
  try {
    return await post<Session>('session', { user: entries.text('user'), password: entries.all('password')[0] });
  } catch (error) {
    if (!(error instanceof RequestError && error.status === 401)) throw error;
    throw new Error(
      'That address and password do not match. Try again, or ask your administrator for a new password.',
      { cause: error },
    );
  }
}

export function SignIn({ ended, onSignIn }: { ended: boolean; onSignIn: (session: Session) => void }): VNode {
  const { busy, error, run } = useAction();
  return (
    <main class="gate">
      <Brand />
      <form
        class="panel stack"
        onSubmit={(event) => {
          event.preventDefault();
          const entries = new FormValues(event.currentTarget);
          run(() => signIn(entries).then(onSignIn));
        }}
      >
        <h1>Sign in</h1>
        {ended && <p role="status">Your session has ended. Sign in to go on.</p>}
        <Field label="Address" name="user" kind="address" autoComplete="username" required />
        <Field label="Password" name="password" kind="password" autoComplete="current-password" required />
        <Problem error={error} />
        <button type="submit" class="primary" aria-disabled={busy}>
          Sign in
        </button>
      </form>
      <p class="quiet">
        New here? The first <code>npm start</code> printed an account. The operator adds others with{' '}
        <code>ucs user add</code>.
      </p>
    </main>
  );
}
