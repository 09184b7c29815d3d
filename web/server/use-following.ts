import { useEffect, useState } from 'preact/hooks';
import { messageOf } from './request.js';

const RETRY_MS = 2000;

function useVisible(): boolean {
  const [visible, setVisible] = useState(!document.hidden);
  useEffect(() => {
    const note = (): void => setVisible(!document.hidden);
    document.addEventListener('visibilitychange', note);
    return () => document.removeEventListener('visibilitychange', note);
  }, []);
  return visible;
}

/**
 * Keeps a value current. `next` gets the last value, and resolves when there is a newer one or its wait is over. A
 * hidden tab does not wait, since a browser has only six connections for all tabs.
 */
export function useFollowing<Value>(next: (last: Value | undefined, signal: AbortSignal) => Promise<Value>): {
  value?: Value;
  error?: string;
} {
  const [state, setState] = useState<{ value?: Value; error?: string }>({});
  const visible = useVisible();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    async function follow(): Promise<void> {
      let last: Value | undefined;
      do {
        try {
          last = await next(last, signal);
          setState({ value: last });
        } catch (error) {
          if (signal.aborted) return;
          // Starting afresh answers at once, and so ends the warning as soon as the server is back.
          last = undefined;
          setState(({ value }) => ({ value, error: messageOf(error) }));
          await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        }
      } while (visible && !signal.aborted);
    }
    void follow();
    return () => controller.abort();
  }, [visible]);
  return state;
}
