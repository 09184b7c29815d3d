import type { ServerResponse } from 'node:http';
import { ReservationNeeded } from '../../domain/reply/budget.js';
import { type Allocation, replyMemory } from '../../domain/reply/memory.js';
import type { Reply } from '../../formats/soap/reply.js';
import { whenClosed } from './when-closed.js';

/** While others wait for its memory, a large reply must leave at this rate or lose its connection. */
const MIN_PROGRESS = { bytes: 2 ** 18, ms: 2000 };

/**
 * Builds a reply within the memory for replies, where it counts until it has left. If `build` throws ReservationNeeded,
 * it is run again once there is memory for any reply. Work that cannot be run twice must have a reply that the limits on
 * its request bound.
 */
export async function boundedReply(
  caller: string,
  response: ServerResponse,
  build: (allocation: Allocation, hasWaited: boolean) => Promise<Reply>,
): Promise<Reply> {
  replyMemory.refuseIfRepliesUnread(caller);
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
    if (allocation.isReserved) dropIfStalled(response, allocation, closed);
    return reply;
  } catch (error) {
    allocation.release();
    throw error;
  }
}

function dropIfStalled(response: ServerResponse, allocation: Allocation, closed: Promise<void>): void {
  const { socket } = response.req;
  let written = socket.bytesWritten;
  let wasSending = false;
  const timer = setInterval(() => {
    // Only a whole period of sending counts. Until its headers are sent, a reply is still being compressed.
    const isSending = response.headersSent;
    const hasStalled = wasSending && isSending && socket.bytesWritten - written < MIN_PROGRESS.bytes;
    if (hasStalled && allocation.blocksOthers()) socket.destroy();
    [written, wasSending] = [socket.bytesWritten, isSending];
  }, MIN_PROGRESS.ms);
  void closed.then(() => clearInterval(timer));
}
