import { Refusal } from '../refusal.js';
import type {
  PortableBookContact,
  PortableContact,
  PortableContainer,
  PortableGroup,
  PortableMember,
  Skipped,
} from './portable-list.js';

type Item = PortableContact | PortableGroup | PortableBookContact | PortableContainer | PortableMember;

/** What a merge does not take of its source, and why. */
export class PlanNotes {
  /** The source items that will not be imported in full. */
  readonly incomplete = new Set<Item>();
  readonly skipped: Skipped[];
  readonly kept: Skipped[] = [];

  constructor(skippedBySource: readonly Skipped[]) {
    this.skipped = [...skippedBySource];
  }

  /** Runs `work`. If it throws a Refusal, the item is recorded as skipped, with that reason. */
  attempt<Result>(item: Item, what: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.skip(item, what, error.message);
      return undefined;
    }
  }

  skip(item: Item, what: string, reason: string): void {
    this.incomplete.add(item);
    this.skipped.push({ line: item.line, what: what.slice(0, 300), reason });
  }

  keep(item: Item, what: string, reason = 'The list has another, which stays.'): void {
    this.incomplete.add(item);
    this.kept.push({ line: item.line, what, reason });
  }
}
