import { Refusal } from '../refusal.js';
import { Tally } from '../tally.js';
import { MAX_REPLY_BYTES } from './size.js';

const MIB = 2 ** 20;
/** A reply up to this size never waits, so that small calls go on whatever the large ones hold. */
const ALWAYS_ALLOWED_BYTES = 32 * 1024;
const SHARED_BYTES = 64 * MIB;
const SHARED_BYTES_PER_CALLER = 16 * MIB;
const RESERVABLE_BYTES = 160 * MIB;
const MAX_WAIT_MS = 20_000;
const RETRY_AFTER_MS = 2000;

/** What one reply holds of the memory for replies. */
export interface Allocation {
  /** Grows to this size if it can without waiting. */
  tryGrow(bytes: number): boolean;
  /** Gives back what it has, and waits for enough for any reply. Refuses as busy if `abandoned` or a timeout is first. */
  reserve(abandoned: Promise<void>): Promise<void>;
  /** Sets the size of the finished reply, which is held until `release`. */
  settle(bytes: number): void;
  release(): void;
  readonly isReserved: boolean;
  /** Whether some other caller is waiting for the reservation that this reply holds. */
  blocksOthers(): boolean;
}

/**
 * Bounds the sum of the replies that are being built or have not yet left. A reply grows within a shared pool. One that
 * outgrows its caller's share reserves a whole budget from a second pool, in which each caller has one reply at a time.
 */
export class ReplyMemory {
  private shared = 0;
  private readonly sharedByCaller = new Tally();
  private readonly reservedByCaller = new Map<string, number>();
  /** For each caller, the functions that grant their reservations. Callers are served round-robin. */
  private readonly waiting = new Map<string, Set<() => void>>();

  /** Small replies, and those of changes, never wait for memory. This bounds their sum for a caller who does not read. */
  refuseIfRepliesUnread(caller: string): void {
    if (this.sharedByCaller.of(caller) > 2 * SHARED_BYTES_PER_CALLER)
      throw Refusal.busy('The caller has too many replies that it has not read.', RETRY_AFTER_MS);
  }

  allocationFor(caller: string): Allocation {
    let shared = 0;
    let isReserved = false;
    const setShared = (bytes: number): void => {
      this.addShared(caller, bytes - shared);
      shared = bytes;
    };
    const takeReservation = (): void => {
      setShared(0);
      this.reservedByCaller.set(caller, MAX_REPLY_BYTES);
      isReserved = true;
    };
    return {
      get isReserved() {
        return isReserved;
      },
      blocksOthers: () => isReserved && [...this.waiting.keys()].some((other) => !this.reservedByCaller.has(other)),
      tryGrow: (bytes) => {
        if (isReserved || bytes <= shared) return true;
        if (bytes <= ALWAYS_ALLOWED_BYTES || this.canShare(caller, bytes - shared)) setShared(bytes);
        else if (this.canReserve(caller)) takeReservation();
        else return false;
        return true;
      },
      reserve: (abandoned) => {
        setShared(0);
        return this.waitToReserve(caller, takeReservation, abandoned);
      },
      settle: (bytes) => {
        if (isReserved) {
          this.reservedByCaller.set(caller, bytes);
          this.grantReservations();
        } else setShared(bytes);
      },
      release: () => {
        setShared(0);
        if (!isReserved) return;
        isReserved = false;
        this.reservedByCaller.delete(caller);
        this.grantReservations();
      },
    };
  }

  private addShared(caller: string, bytes: number): void {
    this.shared += bytes;
    this.sharedByCaller.add(caller, bytes);
  }

  private canShare(caller: string, bytes: number): boolean {
    const own = this.sharedByCaller.of(caller);
    return own + bytes <= SHARED_BYTES_PER_CALLER && this.shared + bytes <= SHARED_BYTES;
  }

  private canReserve(caller: string): boolean {
    if (this.reservedByCaller.has(caller)) return false;
    const reserved = [...this.reservedByCaller.values()].reduce((sum, bytes) => sum + bytes, 0);
    return reserved + MAX_REPLY_BYTES <= RESERVABLE_BYTES;
  }

  private waitToReserve(caller: string, take: () => void, abandoned: Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      const queue = this.waiting.get(caller) ?? new Set();
      const leaveQueue = (): void => {
        clearTimeout(timer);
        if (queue.delete(grant) && queue.size === 0) this.waiting.delete(caller);
      };
      const grant = (): void => {
        leaveQueue();
        take();
        resolve();
      };
      const giveUp = (): void => {
        leaveQueue();
        reject(Refusal.busy('Other large replies are still being built or sent. Try again.', RETRY_AFTER_MS));
      };
      const timer = setTimeout(giveUp, MAX_WAIT_MS);
      void abandoned.then(giveUp);
      this.waiting.set(caller, queue.add(grant));
      this.grantReservations();
    });
  }

  private grantReservations(): void {
    for (const [caller, queue] of [...this.waiting]) {
      if (!this.canReserve(caller)) continue;
      const [grant] = queue;
      grant?.();
      if (this.waiting.delete(caller)) this.waiting.set(caller, queue);
    }
  }
}

/** One for the process, whose memory all fronts share. */
export const replyMemory = new ReplyMemory();
