import { memberName, membersFor } from '../../domain/privacy/containers/member.js';
import type { Publisher } from '../../domain/privacy/model.js';
import { type SlotFilter, slotFilterFor } from '../../domain/privacy/shown-changes.js';
import type { Owner } from '../lists/owner.js';
import type { Signal, Watchers } from '../lists/watchers.js';
import { type PublisherChange, publisherSignal } from './signals.js';

/** Notes what a viewer has read while they wait, and keeps from them the signals that cannot change it. */
export class PresenceWatch {
  /** By the publisher's signal, then by the categories that were asked for. */
  private readonly filters = new Map<string, Map<string, SlotFilter>>();
  private readonly reads = new Set<Promise<unknown>>();
  private watchCount = 0;

  constructor(
    private readonly watchers: Watchers,
    private readonly viewer: Owner,
  ) {}

  async watch(keys: readonly string[], onChange: () => void): Promise<() => void> {
    const stop = await this.watchers.watch(keys, (signal) => this.pass(signal, onChange));
    this.watchCount++;
    return () => {
      stop();
      if (--this.watchCount === 0) this.filters.clear();
    };
  }

  /** Every read that calls `note` must go through here. */
  track<Result>(read: Promise<Result>): Promise<Result> {
    this.reads.add(read);
    return read.finally(() => this.reads.delete(read));
  }

  /** `publisher` is undefined for an address that the viewer cannot reach. */
  note(address: string, categories: readonly string[], publisher: Publisher | undefined): void {
    if (this.watchCount === 0) return;
    const key = publisherSignal(address);
    const filters = this.filters.get(key) ?? new Map<string, SlotFilter>();
    filters.set(JSON.stringify(categories), publisher ? slotFilterFor(publisher, categories) : () => false);
    this.filters.set(key, filters);
  }

  private pass(signal: Signal | undefined, onChange: () => void): void {
    if (this.concerns(signal)) onChange();
    // A read under way may find the viewer in another container, and yet be too early to see this change.
    else if (this.reads.size > 0) void Promise.allSettled(this.reads).then(() => this.concerns(signal) && onChange());
  }

  private concerns(signal: Signal | undefined): boolean {
    if (signal?.detail === undefined) return true;
    const change = signal.detail as PublisherChange;
    if ('members' in change) {
      const { address, tenantId } = this.viewer;
      const own = membersFor(address, tenantId === change.tenantId ? 'sameEnterprise' : 'federated');
      // An owner sees all their containers.
      return signal.key === publisherSignal(address) || own.some((one) => change.members.includes(memberName(one)));
    }
    const filters = this.filters.get(signal.key);
    if (!filters) return true;
    for (const filter of filters.values()) if (change.some(filter)) return true;
    return false;
  }
}
