import { mailboxKey } from '../../../../domain/address.js';
import { AddressBook } from '../../../../domain/book/address-book.js';
import { ContactMoves } from '../../../../domain/book/moves.js';
import { ownerIdIn } from '../../../../domain/ids.js';
import type { ImList } from '../../../../domain/list/im-list.js';
import type { BookMailbox, MailboxView, OwnerName } from '../../../../domain/mailbox.js';
import type { Refusal } from '../../../../domain/refusal.js';
import type { TargetFolderIdType } from '../../../../formats/contract/types.generated.js';
import type { OperationScope } from '../operation.js';
import { checkCount, resultPerItem } from './batch.js';
import { type FolderTarget, RequestFolders } from './folders.js';

// An item or a folder that a request names may be in a book that another mailbox has shared.

export function ownerOfId({ Id }: { readonly Id: string }): OwnerName | undefined {
  const id = ownerIdIn(Id);
  return id === undefined ? undefined : { id };
}

export function ownerOfFolder({ FolderId, DistinguishedFolderId }: TargetFolderIdType = {}): OwnerName | undefined {
  const address = DistinguishedFolderId?.Mailbox?.EmailAddress;
  return address === undefined ? FolderId && ownerOfId(FolderId) : { address };
}

/** For an owner who shares nothing with the caller, it is the caller's own mailbox, which refuses a foreign id. */
export async function mailboxOf({ mailbox }: OperationScope, owner: OwnerName | undefined): Promise<BookMailbox> {
  if (!owner) return mailbox;
  const isOwn =
    'id' in owner ? owner.id === mailbox.ids.mailboxId : mailboxKey(owner.address) === mailboxKey(mailbox.address);
  return isOwn ? mailbox : ((await mailbox.sharedBy(owner)) ?? mailbox);
}

export interface Reading {
  readonly mailbox: BookMailbox;
  readonly view: MailboxView;
  readonly folders: RequestFolders;
}

export interface Changing {
  readonly mailbox: BookMailbox;
  readonly list: ImList;
  readonly book: AddressBook;
  readonly moves: ContactMoves;
  readonly folders: RequestFolders;
}

/** Reads the mailbox that a folder is in. */
export async function readMailboxOf<Result>(
  call: OperationScope,
  target: FolderTarget | undefined,
  work: (reading: Reading) => Promise<Result> | Result,
): Promise<Result> {
  return read(call, await mailboxOf(call, ownerOfFolder(target)), work);
}

function read<Result>(
  { culture, contractVersion }: OperationScope,
  mailbox: BookMailbox,
  work: (reading: Reading) => Promise<Result> | Result,
): Promise<Result> {
  return mailbox.withView(culture, async (view) =>
    work({ mailbox, view, folders: new RequestFolders({ mailbox, contractVersion }, await view.folders()) }),
  );
}

/** Calls `work` once for each mailbox, with the items that are in it, and puts the results in the order of the items. */
export async function resultsByMailbox<Item, Result>(
  call: OperationScope,
  items: readonly Item[],
  ownerOf: (item: Item) => OwnerName | undefined,
  work: (mailbox: BookMailbox, items: readonly Item[], indexes: readonly number[]) => Promise<Result[]>,
): Promise<Result[]> {
  checkCount(items, 'items');
  const byName = new Map<string, BookMailbox>();
  const byId = new Map<string, { mailbox: BookMailbox; indexes: number[] }>();
  for (const [index, item] of items.entries()) {
    const owner = ownerOf(item);
    const name = JSON.stringify(owner ?? null);
    const mailbox = byName.get(name) ?? (await mailboxOf(call, owner));
    byName.set(name, mailbox);
    if (!byId.get(mailbox.ids.mailboxId)?.indexes.push(index))
      byId.set(mailbox.ids.mailboxId, { mailbox, indexes: [index] });
  }
  const results: Result[] = [];
  for (const { mailbox, indexes } of byId.values()) {
    const some = await work(
      mailbox,
      indexes.map((index) => items[index] as Item),
      indexes,
    );
    for (const [position, index] of indexes.entries()) results[index] = some[position] as Result;
  }
  return results;
}

/** A result for each item, from one snapshot of each mailbox. */
export function readEach<Item, Result>(
  call: OperationScope,
  items: readonly Item[],
  ownerOf: (item: Item) => OwnerName | undefined,
  work: (item: Item, reading: Reading, index: number) => Promise<Result> | Result,
): Promise<(Result | Refusal)[]> {
  return resultsByMailbox(call, items, ownerOf, (mailbox, some, indexes) =>
    read(call, mailbox, (reading) => resultPerItem(some, (item, index) => work(item, reading, index), indexes)),
  );
}

/** Changes one mailbox in one transaction, with a result for each item. */
export function changeEachIn<Item, Result>(
  { contractVersion }: OperationScope,
  mailbox: BookMailbox,
  items: readonly Item[],
  work: (item: Item, changing: Changing, index: number) => Promise<Result> | Result,
  indexes?: readonly number[],
): Promise<(Result | Refusal)[]> {
  return mailbox.change(async (list) => {
    const [book, moves] = [new AddressBook(list), await ContactMoves.of(list)];
    const folders = new RequestFolders({ mailbox, contractVersion }, await book.folders());
    const changing = { mailbox, list, book, moves, folders };
    const results = await resultPerItem(items, (item, index) => work(item, changing, index), indexes);
    await moves.trimTrash(results.length);
    return results;
  });
}

/** A result for each item, from one transaction for each mailbox. */
export function changeEach<Item, Result>(
  call: OperationScope,
  items: readonly Item[],
  ownerOf: (item: Item) => OwnerName | undefined,
  work: (item: Item, changing: Changing, index: number) => Promise<Result> | Result,
): Promise<(Result | Refusal)[]> {
  return resultsByMailbox(call, items, ownerOf, (mailbox, some, indexes) =>
    changeEachIn(call, mailbox, some, work, indexes),
  );
}
