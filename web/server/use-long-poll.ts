import { useEffect, useState } from 'preact/hooks';
import { messageOf, sessionEvents } from './request.js';

const RETRY_MS = 2000;

function useVisible(): boolean {
  const [visible, setVisible] = useState(!document.hidden);
  useEffect(() => {
    const update = (): void => setVisible(!document.hidden);
    document.addEventListener('visibilitychange', update);
    return () => document.removeEventListener('visibilitychange', update);
  }, []);
  return visible;
}

/**
 * Keeps a value current. `next` gets the last value, and resolves when there is a newer one or its wait times out. A
 * hidden tab does not poll, since a browser has only six connections for all tabs.
 */
export function useLongPoll<Value>(next: (last: Value | undefined, signal: AbortSignal) => Promise<Value>): {
  value?: Value;
  error?: string;
} {
  const [state, setState] = useState<{ value?: Value; error?: string }>({});
  const visible = useVisible();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    async function poll(): Promise<void> {
      let last: Value | undefined;
      do {
        // A sign-out would end this wait with an error. If the sign-out fails, polling goes on after a pause.
        const attempt = new AbortController();
        const stop = (): void => attempt.abort();
        signal.addEventListener('abort', stop, { signal: attempt.signal });
        sessionEvents.addEventListener('signing-out', stop, { signal: attempt.signal });
        try {
          last = await next(last, attempt.signal);
          setState({ value: last });
        } catch (error) {
          if (signal.aborted) return;
          // A poll with no last value returns at once, which clears the warning as soon as the server is back.
          last = undefined;
          if (!attempt.signal.aborted) setState(({ value }) => ({ value, error: messageOf(error) }));
          await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        } finally {
          stop();
        }
      } while (visible && !signal.aborted);
    }
    void poll();
    return () => controller.abort();
  }, [visible]);
  return state;
}
