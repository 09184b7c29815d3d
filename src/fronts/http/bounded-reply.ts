import type { ServerResponse } from 'node:http';
import { ReservationNeeded } from '../../domain/reply/budget.js';
import { type Allocation, replyMemory } from '../../domain/reply/memory.js';
import type { Reply } from '../../formats/soap/reply.js';
import { whenClosed } from './when-closed.js';

/**
 * Builds a reply within the memory for replies, where it counts until it has left. If `build` throws ReservationNeeded,
 * it is run again once there is memory for any reply.
 */
export async function boundedReply(
  caller: string,
  response: ServerResponse,
  build: (allocation: Allocation, hasWaited: boolean) => Promise<Reply>,
): Promise<Reply> {
  const allocation = replyMemory.allocationFor(caller);
  const closed = whenClosed(response);
  try {
    const reply = await build(allocation, false).catch(async (error: unknown) => {
      if (!(error instanceof ReservationNeeded)) throw error;
      await allocation.reserve(closed);
      return build(allocation, true);
    });
    allocation.settle(reply.body.length);
    void closed.then(() => allocation.release());
    return reply;
  } catch (error) {
    allocation.release();
    throw error;
  }
}
