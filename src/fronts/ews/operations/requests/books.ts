import { BulkChanges } from '../../../../domain/book/bulk-changes.js';
import type { Folder } from '../../../../domain/book/folders.js';
import type { Refusal } from '../../../../domain/refusal.js';
import type { NonEmptyArrayOfBaseFolderIdsType } from '../../../../formats/contract/types.generated.js';
import type { OperationScope } from '../operation.js';
import { resultPerItem } from './batch.js';
import { folderTargets, RequestFolders } from './folders.js';
import { ownerOfFolder, resultsByMailbox } from './mailboxes.js';

/** Changes each folder that a request names, in as many transactions as its contacts need. */
export function changeInBulk<Result>(
  call: OperationScope,
  given: NonEmptyArrayOfBaseFolderIdsType,
  work: (folder: Folder, changes: BulkChanges, folders: RequestFolders) => Promise<Result>,
): Promise<(Result | Refusal)[]> {
  const { culture, contractVersion } = call;
  return resultsByMailbox(call, folderTargets(given, 'FolderIds'), ownerOfFolder, async (mailbox, targets, indexes) => {
    const tree = await mailbox.withView(culture, (view) => view.folders());
    const [folders, changes] = [new RequestFolders({ mailbox, contractVersion }, tree), new BulkChanges(mailbox)];
    return resultPerItem(targets, (target) => work(folders.at(target), changes, folders), indexes);
  });
}
