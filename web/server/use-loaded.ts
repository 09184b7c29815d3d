import { useEffect, useState } from 'preact/hooks';
import { messageOf } from './request.js';

export interface Loaded<Value> {
  /** The previous value stays while a newer one loads. */
  readonly value?: Value;
  readonly error?: string;
  readonly reload: () => void;
}

/** Loads now, and again whenever `key` changes. A load that has been overtaken is dropped. */
export function useLoaded<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  key: unknown = '',
  delayMs = 0,
): Loaded<Value> {
  const [state, setState] = useState<Omit<Loaded<Value>, 'reload'>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(() => {
      load(signal).then(
        (value) => signal.aborted || setState({ value }),
        (error: unknown) => signal.aborted || setState(({ value }) => ({ value, error: messageOf(error) })),
      );
    }, delayMs);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [key, round]);
  return { ...state, reload: () => setRound((last) => last + 1) };
}
