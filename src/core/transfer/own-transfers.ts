import { Refusal } from '../../domain/refusal.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import type { ReadOptions } from '../../formats/files/input.js';
import type { ExportFormat } from '../../formats/files/write.js';
import type { Actor } from '../../store/audit.js';
import type { Account } from '../../store/directory/accounts.js';
import type { Store } from '../../store/store.js';
import type { ExportDestination } from './export.js';
import { type Outcome, outcomeOf } from './outcome.js';

export interface Imported {
  /** One for each list of the user's in the file. */
  readonly outcomes: readonly Outcome[];
  /** What else the file holds. */
  readonly skipped: readonly Skipped[];
}

export interface Exported {
  readonly text: string;
  readonly leftOut: readonly Skipped[];
}

/** How many of the new contacts a preview names. */
const MAX_PREVIEW_NAMES = 30;

/** Each export keeps a copy of the address book on disk until its reader has finished. */
const MAX_EXPORTS_AT_ONCE = 8;
const runningExports = new Map<string, number>();

/** The imports and exports that a user may make of one mailbox. The formats are loaded on first use, to keep start-up short. */
export class OwnTransfers {
  constructor(
    private readonly store: Store,
    private readonly owner: Account,
    private readonly actor: Actor,
  ) {}

  async import(name: string, bytes: Buffer, options: ReadOptions & { readonly preview: boolean }): Promise<Imported> {
    const { store, actor } = this;
    const { address } = this.owner;
    const { readUpload } = await import('./upload.js');
    const { lists, skipped } = await readUpload(name, bytes, address, options);
    const outcomes: Outcome[] = [];
    for (const list of lists) {
      const merging = options.preview
        ? store.transfers.preview(address, list, MAX_PREVIEW_NAMES)
        : store.transfers.merge(address, list, actor);
      outcomes.push(await outcomeOf(store, address, merging, 'user'));
    }
    return { outcomes, skipped };
  }

  /** Resolves to what the format cannot hold. */
  async export(format: ExportFormat, destination: ExportDestination): Promise<Skipped[]> {
    const { exportMailbox } = await import('./export.js');
    const { id } = this.owner;
    const running = runningExports.get(id) ?? 0;
    if (running >= MAX_EXPORTS_AT_ONCE)
      throw new Refusal('busy', `This mailbox has ${running} exports running. Wait for one to end.`, {
        retryAfterMs: 1000,
      });
    runningExports.set(id, running + 1);
    try {
      return await exportMailbox(this.store, this.owner, format, destination);
    } finally {
      const others = (runningExports.get(id) ?? 1) - 1;
      if (others > 0) runningExports.set(id, others);
      else runningExports.delete(id);
    }
  }
}
