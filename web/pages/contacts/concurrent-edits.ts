// Guards against lost updates: another client may change an item while its dialog is open, or before the page has
// caught up.
import { useRef, useState } from 'preact/hooks';
import { call, callIfListAt, RequestError, VERSION_CONDITION } from '../../server/request.js';
import { type List, readList } from './list.js';

const MAX_ATTEMPTS = 5;

/**
 * Gives `work` the current list, and a `call` that succeeds only at that version. It retries if the list has changed.
 */
export async function changeCurrentList(work: (list: List, change: typeof call) => Promise<unknown>): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const { Version = 0, Stamp = '' } = await call('GetImListChanges', {});
    try {
      await work(await readList(), callIfListAt(Version, Stamp));
      return;
    } catch (error) {
      if (!(error instanceof RequestError && error.field === VERSION_CONDITION) || attempt === MAX_ATTEMPTS)
        throw error;
    }
  }
}

interface Baseline {
  /** What the field opened with. */
  readonly initial: string;
  readonly isChanged: (wanted: string) => boolean;
  /** Throws `warning` if saving `wanted` would overwrite a value that the user has not seen. A second save passes. */
  readonly warnBeforeOverwrite: (current: string, wanted: string, warning: string) => void;
}

/** The stored value of a field, as far as the user has seen it. */
export function useBaseline(stored: string): Baseline {
  const [initial] = useState(stored);
  const seen = useRef(stored);
  return {
    initial,
    isChanged: (wanted) => wanted !== seen.current,
    warnBeforeOverwrite(current, wanted, warning) {
      if (current === seen.current || current === wanted) return;
      seen.current = current;
      throw new Error(warning);
    },
  };
}
