import { useState } from 'preact/hooks';
import { messageOf } from './request.js';

export interface Action {
  readonly busy: boolean;
  readonly error?: string;
  /** Does nothing while earlier work is under way, so that a second click is no second change. */
  readonly run: (work: () => Promise<unknown>) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false });
  function run(work: () => Promise<unknown>): void {
    if (state.busy) return;
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (error: unknown) => setState({ busy: false, error: messageOf(error) }),
    );
  }
  return { ...state, run };
}
