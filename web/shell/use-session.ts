import { useEffect, useState } from 'preact/hooks';
import type { Session } from '../../src/fronts/console/api.js';
import { request, sessionEvents } from '../server/request.js';
import { type Loaded, useLoaded } from '../server/use-loaded.js';

/** Tabs share the cookie, so one that missed a sign-in would show one user and act as another. */
const otherTabs = new BroadcastChannel('ucs-session');

interface SessionState extends Loaded<Session> {
  /** Whether the session expired, or was ended outside this tab. */
  readonly ended: boolean;
  /** Call after signing in or out, to update this tab and notify the others. */
  readonly change: (session: Session) => void;
}

export function useSession(): SessionState {
  const first = useLoaded((signal) => request<Session>('session', { signal }));
  const [later, setLater] = useState<{ value: Session; ended: boolean }>();
  const value = later?.value ?? first.value;
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    function refresh(): void {
      request<Session>('session', { signal }).then(
        (now) => (now.user ?? value?.user) && setLater({ value: now, ended: !now.user }),
        // A failure is ignored: the next refused request triggers another check.
        () => undefined,
      );
    }
    sessionEvents.addEventListener('refused', refresh, { signal });
    otherTabs.addEventListener('message', refresh, { signal });
    return () => controller.abort();
  }, [value]);
  function change(session: Session): void {
    setLater({ value: session, ended: false });
    otherTabs.postMessage('changed');
  }
  return { ...first, value, ended: later?.ended ?? false, change };
}
