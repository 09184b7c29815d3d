import type { Culture } from '../contacts/culture.js';
import type { Mailbox } from '../contacts/mailbox.js';
import type { ItemIdType, Requests, ResponseMessageType, Responses } from '../contract/types.generated.js';

export type OperationName = keyof Requests;

/** The directory of the caller's tenant. */
export interface Directory {
  distributionListName(address: string): Promise<string | undefined>;
}

/** All that an operation can reach. */
export interface Scope {
  readonly mailbox: Mailbox;
  readonly directory: Directory;
  readonly culture: Culture;
  /** Asks `hasNews` now and after each change of the mailbox. Ends when it says yes, time is up, or the caller or the server goes. */
  readonly waitUntil: (seconds: number, hasNews: () => Promise<boolean>) => Promise<void>;
}

interface Traits {
  /** Its reply follows from the list, the request and the culture, so it may be cached. */
  readonly dependsOnlyOnList?: boolean;
}

export interface Operation extends Traits {
  readonly name: OperationName;
  /** Takes a valid request, and resolves to what its reply has besides the response code. */
  run(request: unknown, scope: Scope): Promise<object>;
}

type Payload<Name extends OperationName> = Omit<Responses[Name], keyof ResponseMessageType>;
type Result<Name extends OperationName> = keyof Payload<Name> extends never ? unknown : Payload<Name>;

export function operation<Name extends OperationName>(
  name: Name,
  handler: (call: Scope & { readonly request: Requests[Name] }) => Promise<Result<Name>>,
  traits: Traits = {},
): Operation {
  return {
    ...traits,
    name,
    run: async (request, scope) => (await handler({ request: request as Requests[Name], ...scope })) ?? {},
  };
}

export function contactId(mailbox: Mailbox, { Id }: ItemIdType): string {
  return mailbox.ids.decode('contact', Id);
}

export function groupId(mailbox: Mailbox, { Id }: ItemIdType): string {
  return mailbox.ids.decode('group', Id);
}
