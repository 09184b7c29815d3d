import type { Skipped } from '../../domain/transfer/portable-list.js';
import type { ReadOptions } from '../../formats/files/input.js';
import type { ExportFormat } from '../../formats/files/write.js';
import type { Actor } from '../../store/audit.js';
import type { Account } from '../../store/directory/accounts.js';
import type { Store } from '../../store/store.js';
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

  async export(format: ExportFormat): Promise<Exported> {
    const { writeList } = await import('../../formats/files/write.js');
    return writeList(format, await this.store.transfers.contents(this.owner, true), this.owner.address);
  }
}
