import { useEffect, useState } from 'preact/hooks';
import type { Session } from '../../src/fronts/console/api.js';
import { request, sessionEvents } from '../server/request.js';
import { type Loaded, useLoaded } from '../server/use-loaded.js';

/** Tabs share the cookie, so one that missed a sign-in would show one user and act as another. */
const otherTabs = new BroadcastChannel('ucs-session');

interface Current extends Loaded<Session> {
  /** It was not this tab that signed out. */
  readonly ended: boolean;
  /** After signing in or out. */
  readonly change: (session: Session) => void;
}

export function useSession(): Current {
  const first = useLoaded((signal) => request<Session>('session', { signal }));
  const [later, setLater] = useState<{ value: Session; ended: boolean }>();
  const value = later?.value ?? first.value;
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    function ask(): void {
      request<Session>('session', { signal }).then(
        (now) => (now.user ?? value?.user) && setLater({ value: now, ended: !now.user }),
        // The next request that is refused asks again.
        () => undefined,
      );
    }
    sessionEvents.addEventListener('refused', ask, { signal });
    otherTabs.addEventListener('message', ask, { signal });
    return () => controller.abort();
  }, [value]);
  function change(session: Session): void {
    setLater({ value: session, ended: false });
    otherTabs.postMessage('changed');
  }
  return { ...first, value, ended: later?.ended ?? false, change };
}
