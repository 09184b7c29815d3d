import type { Seed } from './seed.js';

export interface ServerOptions extends Seed {
  /** A SQLite file, a `postgres://` URL or `:memory:`, which is the default. */
  readonly db?: string;
  /** The default, 0, takes any port that is free. */
  readonly port?: number;
  /** Refuse what Exchange lacks or requires. */
  readonly strict?: boolean;
  /** Hash the seed's passwords quickly and weakly. The default is true in memory, where no hash can be stolen. */
  readonly cheapPasswords?: boolean;
}

/** A call as the server saw it. A field is absent if the call did not get far enough to show it. */
export interface ReceivedCall {
  readonly operation?: string;
  readonly caller?: string;
  /** The mailbox that it acted on. */
  readonly mailbox?: string;
  /** The call's arguments, under their names in the XSD. */
  readonly request?: Readonly<Record<string, unknown>>;
  readonly responseCode?: string;
  /** The HTTP status. Absent while the call is under way, and if its connection dropped. */
  readonly status?: number;
}

/** What goes wrong, and with which calls. `delayMs` goes with any of the others, or alone. */
export interface Misbehaviour {
  /** One operation or several. The default is all. */
  readonly operation?: string | readonly string[];
  /** For how many calls. The default is 1, and `Infinity` lasts until `reset()`. */
  readonly times?: number;
  /** Answer with this code, and change nothing. */
  readonly responseCode?: string;
  /** Send the code as a SOAP fault, not a refusal. The default follows the real server. */
  readonly fault?: boolean;
  /** Answer `ErrorServerBusy` with this back-off. */
  readonly backOffMs?: number;
  /** Answer with this HTTP status, and change nothing. */
  readonly httpStatus?: number;
  readonly delayMs?: number;
  /** Close the connection with no reply, before the change is made or after it. */
  readonly drop?: 'before-commit' | 'after-commit';
}

export interface TestServer {
  /** The SOAP endpoint: `http://127.0.0.1:<port>/EWS/Exchange.asmx`. */
  readonly url: string;
  readonly wsdlUrl: string;
  /** Adds tenants, users, distribution lists and contacts to those that are there. */
  seed(seed: Seed): Promise<void>;
  /** Goes back to the seed that the server started with, and forgets calls and misbehaviours. */
  reset(): Promise<void>;
  /** The calls received, oldest first. */
  calls(): ReceivedCall[];
  /** Where several apply to one call, the oldest is used up first. */
  misbehave(misbehaviour: Misbehaviour): void;
  close(): Promise<void>;
}
