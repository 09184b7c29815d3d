import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Session } from '../../src/console/api.js';
import { request, sessionEvents } from '../server/request.js';
import { useLoaded } from '../server/use-loaded.js';
import { Loading, Problem } from '../ui/states.js';
import { Frame } from './frame.js';
import { SignIn } from './sign-in.js';

export function App(): VNode {
  const first = useLoaded((signal) => request<Session>('session', { signal }));
  const [later, setLater] = useState<Session | 'ended'>();
  useEffect(() => {
    // A wait that was under way at sign-out may still fail, and is no news.
    const end = (): void => setLater((last) => (typeof last === 'object' && !last.user ? last : 'ended'));
    sessionEvents.addEventListener('ended', end);
    return () => sessionEvents.removeEventListener('ended', end);
  }, []);

  const session = later ?? first.value;
  if (!session)
    return (
      <main class="gate">
        {first.error ? <Problem error={first.error} retry={first.reload} /> : <Loading what="the console" />}
      </main>
    );
  if (session === 'ended' || !session.user) return <SignIn ended={session === 'ended'} onSignIn={setLater} />;
  return <Frame session={{ ...session, user: session.user }} onSignOut={setLater} />;
}
