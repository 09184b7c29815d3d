import type { Scope } from '../../../../core/calls/scope.js';
import type { ChangeSource, Watch } from '../../../../domain/sync/feed.js';
import { StateFeed, type StateSnapshot } from '../../../../domain/sync/state-feed.js';

const MAX_WAIT_SECONDS = 300;

type LongPoll<Request = object> = Pick<Scope, 'waitFor'> & { readonly request: Request & { WaitSeconds?: number } };

/** Whether the source has changes now, or gets some within the request's `WaitSeconds`. */
export async function longPoll(
  { waitFor, request: { WaitSeconds = 0 } }: LongPoll,
  source: ChangeSource,
): Promise<boolean> {
  if (await source.hasChanges()) return true;
  return WaitSeconds > 0 && (await waitFor(source, Math.min(WaitSeconds, MAX_WAIT_SECONDS))) === 'changed';
}

/** Reads a state. While its token equals the request's `Token`, waits up to `WaitSeconds` for it to change. */
export async function longPollState<State extends object>(
  call: LongPoll<{ Token?: string }>,
  watch: Watch,
  read: () => Promise<StateSnapshot<State>>,
): Promise<State & { Token: string }> {
  const feed = new StateFeed(watch, read, call.request.Token?.trim());
  await longPoll(call, feed);
  const { state, token } = await feed.take();
  return { ...state, Token: token };
}
