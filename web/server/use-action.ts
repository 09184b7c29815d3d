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
  // State changes only with the next rendering, which a second event can come before.
  const underWay = useRef(false);
  function note(next: typeof state): void {
    underWay.current = next.busy;
    setState(next);
  }
  function run(work: () => Promise<unknown>): void {
    if (underWay.current) return;
    note({ busy: true });
    work().then(
      () => note({ busy: false }),
      (error: unknown) => note({ busy: false, error: messageOf(error) }),
    );
  }
  return { ...state, run };
}
