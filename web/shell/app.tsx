import type { VNode } from 'preact';
import { Loading, Problem } from '../ui/states.js';
import { Frame } from './frame.js';
import { SignIn } from './sign-in.js';
import { useSession } from './use-session.js';

export function App(): VNode {
  const { value: session, error, reload, ended, change } = useSession();
  if (!session)
    return (
      <main class="gate">{error ? <Problem error={error} retry={reload} /> : <Loading what="the console" />}</main>
    );
  if (!session.user) return <SignIn ended={ended} onSignIn={change} />;
  return <Frame key={session.user.address} session={{ ...session, user: session.user }} onSignOut={change} />;
}
