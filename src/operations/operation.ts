import type { Culture } from '../contacts/culture.js';
import type { Directory } from '../contacts/directory.js';
import type { Mailbox } from '../contacts/mailbox.js';
import { Refusal } from '../contacts/refusal.js';
import type { ItemIdType, Requests, ResponseMessageType, Responses } from '../contract/types.generated.js';
import type { Privacy, Watch } from '../privacy/privacy.js';

export type OperationName = keyof Requests;

/** A wait is `done` with news or when its time is up, and `over` when the caller or the server goes. */
export type WaitEnd = 'done' | 'over';

/** All that an operation can reach. */
export interface Scope {
  readonly mailbox: Mailbox;
  readonly privacy: Privacy;
  readonly directory: Directory;
  readonly culture: Culture;
  /**
   * Asks `hasNews` until it says yes: now, after each change of the mailbox or of what `watch` hears of, and when the
   * time is up. Once it is `over`, answer from the last reading, since thousands of waits may end together.
   */
  readonly waitUntil: (seconds: number, hasNews: () => Promise<boolean>, watch?: Watch) => Promise<WaitEnd>;
}

interface Traits {
  /** Its reply follows from the list and the cards on it, the request and the culture, so it may be cached. */
  readonly dependsOnlyOnList?: boolean;
  /** It sends results as they come, before its last one. */
  readonly streams?: boolean;
}

/** Sends a result at once, and leaves the reply open. */
export type Send<Result = object> = (result: Result) => Promise<void>;

export interface Operation extends Traits {
  readonly name: OperationName;
  /** Takes a valid request, and resolves to what its result has besides the response code, or to one for each item. */
  run(request: unknown, scope: Scope, send: Send): Promise<object | (object | Refusal)[]>;
}

type Message<Response> = Response extends { ResponseMessages: infer Messages }
  ? Messages[keyof Messages] extends (infer One)[]
    ? One
    : never
  : Response;
type Fields<Name extends OperationName> = Omit<Message<Responses[Name]>, keyof ResponseMessageType>;

/** It is a success unless it says otherwise. */
export type Payload<Name extends OperationName> = Fields<Name> & Partial<ResponseMessageType>;

type Result<Name extends OperationName> = keyof Fields<Name> extends never
  ? unknown
  : Payload<Name> | (Payload<Name> | Refusal)[];

export function operation<Name extends OperationName>(
  name: Name,
  handler: (
    call: Scope & { readonly request: Requests[Name]; readonly send: Send<Payload<Name>> },
  ) => Promise<Result<Name>>,
  traits: Traits = {},
): Operation {
  return {
    ...traits,
    name,
    run: async (request, scope, send) => (await handler({ request: request as Requests[Name], send, ...scope })) ?? {},
  };
}

export const LONGEST_WAIT_SECONDS = 300;

/** Bounds the size of a reply. */
export const MOST_ITEMS = 1000;

export function checkCount(items: readonly unknown[], noun: string, most = MOST_ITEMS): void {
  if (items.length > most)
    throw new Refusal('ErrorInvalidArgument', `One call may name ${most} ${noun}, and this one names ${items.length}.`);
}

async function orRefusal<Result>(work: () => Promise<Result> | Result): Promise<Result | Refusal> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** A result for each item, in turn. The refusal of one does not stop the others. */
export async function each<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result> | Result,
): Promise<(Result | Refusal)[]> {
  checkCount(items, 'items');
  const results = [];
  for (const item of items) results.push(await orRefusal(() => work(item)));
  return results;
}

/** The schema declares some of Exchange's fields only so that they can be refused by name. */
export function refuseUnserved<Request extends object>(request: Request, ...names: (keyof Request & string)[]): void {
  const name = names.find((candidate) => request[candidate] !== undefined);
  if (name !== undefined)
    throw new Refusal('ErrorInvalidOperation', `${name} is not served here.`).about(
      undefined,
      new RegExp(`^.*?${name}`),
    );
}

export function contactId(mailbox: Mailbox, { Id }: ItemIdType): string {
  return mailbox.ids.decode('contact', Id);
}

export function groupId(mailbox: Mailbox, { Id }: ItemIdType): string {
  return mailbox.ids.decode('group', Id);
}
