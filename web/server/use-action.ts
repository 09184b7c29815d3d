import { useRef, useState } from 'preact/hooks';
import { messageOf } from './request.js';

export interface Action {
  readonly busy: boolean;
  readonly error?: string;
  /** Does nothing while earlier work is under way, so that a second click is no second change. */
  readonly run: (work: () => Promise<unknown>) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false });
  // A ref, since state changes only at the next render, and a second event can come before that.
  const isRunning = useRef(false);
  function update(next: typeof state): void {
    isRunning.current = next.busy;
    setState(next);
  }
  function run(work: () => Promise<unknown>): void {
    if (isRunning.current) return;
    update({ busy: true });
    work().then(
      () => update({ busy: false }),
      (error: unknown) => update({ busy: false, error: messageOf(error) }),
    );
  }
  return { ...state, run };
}
