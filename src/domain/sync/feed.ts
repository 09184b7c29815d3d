/**
 * Calls back soon after a change in any process, and sometimes spuriously. Resolves to a function that stops the watch.
 */
export type Watch = (onChange: () => void) => Promise<() => void>;

/** Something that a caller can wait on. */
export interface ChangeSource {
  readonly watch: Watch;
  /** Reads the store, and says whether it has changes that were not yet delivered to the caller. */
  hasChanges(): Promise<boolean>;
  /** When to check again even with no write, as when something expires. In milliseconds since 1970. */
  readonly recheckAt?: number;
}

/** A change source that tracks what it has delivered. */
export interface Feed<Change> extends ChangeSource {
  /** Returns the pending change, and marks it as delivered. Call it after `hasChanges`. */
  take(): Promise<Change>;
}

/** Watches several sources as one. */
export async function watchAll(
  sources: Iterable<{ readonly watch: Watch }>,
  onChange: () => void,
): Promise<() => void> {
  const unwatchers: (() => void)[] = [];
  const unwatchAll = (): void => unwatchers.forEach((unwatch) => unwatch());
  try {
    for (const source of sources) unwatchers.push(await source.watch(onChange));
    return unwatchAll;
  } catch (error) {
    unwatchAll();
    throw error;
  }
}
