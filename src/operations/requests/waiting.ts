import { hash } from 'node:crypto';
import type { Watch } from '../../privacy/privacy.js';
import { LONGEST_WAIT_SECONDS, type Scope } from '../operation.js';

interface Reading<Result> {
  readonly result: Result;
  /** When it may change with no write. */
  readonly until?: number;
  /** Text that differs whenever the result does. The default is its JSON. */
  readonly gist?: string;
}

/**
 * Reads a result, and waits while that has the token which the caller sent. The token follows only from the result, so
 * neither it nor the end of a wait tells of a change that the caller may not see.
 */
export async function awaitNews<Result extends object>(
  { waitUntil, request }: Pick<Scope, 'waitUntil'> & { readonly request: { Token?: string; WaitSeconds?: number } },
  watch: Watch,
  read: () => Promise<Reading<Result>>,
): Promise<Result & { Token: string }> {
  const deadline = Date.now() + 1000 * Math.min(request.WaitSeconds ?? 0, LONGEST_WAIT_SECONDS);
  const look = async (): Promise<{ result: Result; until: number; Token: string }> => {
    const { result, until = Infinity, gist = JSON.stringify(result) } = await read();
    return { result, until, Token: hash('sha256', gist, 'base64url').slice(0, 22) };
  };
  let seen = await look();
  const isNews = (): boolean => seen.Token !== request.Token?.trim();
  while (!isNews() && Date.now() < deadline) {
    const end = Math.min(deadline, seen.until);
    const mustLookUp = async (): Promise<boolean> => {
      seen = await look();
      return isNews() || seen.until < end;
    };
    if ((await waitUntil((end - Date.now()) / 1000, mustLookUp, watch)) === 'over') break;
  }
  return { ...seen.result, Token: seen.Token };
}
