/** Calls back soon after a change, in any process, and at times without one. Resolves to a function that ends this. */
export type Watch = (onChange: () => void) => Promise<() => void>;

/** Something that a caller can wait on. */
export interface ChangeSource {
  readonly watch: Watch;
  /** Reads the store, and says whether it holds anything that the caller has not had. */
  hasChanges(): Promise<boolean>;
  /** When it may change with no write, as when something expires. In milliseconds since 1970. */
  readonly recheckAt?: number;
}

/** A source that keeps track of what its caller has had. */
export interface Feed<Change> extends ChangeSource {
  /** Call it after `hasChanges`. What it resolves to then counts as had. */
  take(): Promise<Change>;
}
