import { Books } from '../../../../domain/book/books.js';
import { BulkChanges } from '../../../../domain/book/bulk-changes.js';
import type { Folder } from '../../../../domain/book/folders.js';
import type { Refusal } from '../../../../domain/refusal.js';
import type { NonEmptyArrayOfBaseFolderIdsType } from '../../../../formats/contract/types.generated.js';
import type { OperationScope } from '../operation.js';
import { resultPerItem } from './batch.js';
import { folderTargets, RequestFolders } from './folders.js';

/** Changes books in one transaction, with a result for each of `items`. */
export function changeBooks<Item, Result>(
  call: OperationScope,
  items: readonly Item[],
  work: (item: Item, books: Books, folders: RequestFolders, index: number) => Promise<Result> | Result,
): Promise<(Result | Refusal)[]> {
  return call.mailbox.change(async (list) => {
    const books = await Books.of(list);
    const folders = new RequestFolders(call, books.tree);
    return resultPerItem(items, (item, index) => work(item, books, folders, index));
  });
}

/** Changes each folder that a request names, in as many transactions as its contacts need. */
export async function changeInBulk<Result>(
  call: OperationScope,
  targets: NonEmptyArrayOfBaseFolderIdsType,
  work: (folder: Folder, changes: BulkChanges, folders: RequestFolders) => Promise<Result>,
): Promise<(Result | Refusal)[]> {
  const { mailbox, culture } = call;
  const folders = new RequestFolders(call, await mailbox.withView(culture, (view) => view.folders()));
  const changes = new BulkChanges(mailbox);
  return resultPerItem(folderTargets(targets, 'FolderIds'), (target) => work(folders.at(target), changes, folders));
}
