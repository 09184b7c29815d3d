import type { Responses } from '../formats/contract/types.generated.js';

/** Every failure of a call is one of these. None holds a credential. */
export class ContactStoreError extends Error {
  override readonly name: string = this.constructor.name;
}

/** The list's rules refused the call, and nothing has changed. */
export class RefusalError extends ContactStoreError {
  constructor(
    readonly code: string,
    message: string,
    /** The whole reply. That of a stale PublishCategories has the instances as they are now, in `SessionState`. */
    readonly response?: Omit<Responses['PublishCategories'], 'Published'>,
  ) {
    super(message);
  }
}

/** The server answered with a SOAP fault or an HTTP error. */
export class FaultError extends ContactStoreError {
  constructor(
    /** Absent if the answer was no fault of Exchange's kind. */
    readonly code: string | undefined,
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** HTTP 401. */
export class AuthenticationError extends FaultError {}

/** The server was still busy after the last attempt. Nothing has changed. */
export class ServerBusyError extends FaultError {
  constructor(
    message: string,
    status: number,
    readonly backOffMs: number,
  ) {
    super('ErrorServerBusy', message, status);
  }
}

/** No server gave an answer, or only one that asks to try again later. */
export class UnavailableError extends ContactStoreError {
  constructor(
    message: string,
    /** Whether the call may have been carried out all the same. If so, read the list before you repeat it. */
    readonly outcomeUnknown: boolean,
  ) {
    super(message);
  }
}
