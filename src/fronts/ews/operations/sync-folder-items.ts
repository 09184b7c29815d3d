import { stampOf } from '../../../domain/book/items.js';
import type { MailboxView } from '../../../domain/mailbox.js';
import { mapWithIndex } from '../../../domain/refusal.js';
import { type SyncChange, syncItems } from '../../../domain/sync/folder-sync.js';
import { type Choice, fromChoices } from '../../../formats/contract/order.js';
import type { SyncFolderItemsChangesType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { folderIdIn, folderTarget, RequestFolders } from './requests/folders.js';
import { itemIn } from './requests/ids.js';
import { mailboxOf, ownerOfFolder } from './requests/mailboxes.js';
import { itemElement } from './shapes/item.js';
import { Shape } from './shapes/shape.js';

/** Returns a page of what has changed in a folder since a sync state. */
export const syncFolderItems = operation('SyncFolderItems', async (call) => {
  const { request, culture, budget } = call;
  const target = folderTarget(request.SyncFolderId, 'SyncFolderId');
  const mailbox = await mailboxOf(call, ownerOfFolder(target));
  const folder = folderIdIn(mailbox, target);
  const known = new Map(mapWithIndex(request.Ignore?.ItemId ?? [], (id) => [itemIn(mailbox, id).id, id.ChangeKey]));
  const shape = new Shape(request.ItemShape, call.contractVersion);

  async function choiceFor(view: MailboxView, change: SyncChange): Promise<Choice<SyncFolderItemsChangesType>[]> {
    if (change.action === 'delete')
      return [
        { Delete: { ItemId: { Id: mailbox.ids.encode(folder === 'imcontactlist' ? 'group' : 'contact', change.id) } } },
      ];
    const { action, item } = change;
    if (known.has(item.id) && (known.get(item.id) ?? stampOf(item)) === stampOf(item)) return [];
    return [{ [action === 'create' ? 'Create' : 'Update']: await itemElement(mailbox.ids, view, item, shape) }];
  }

  const choices: Choice<SyncFolderItemsChangesType>[] = [];
  const fits = budget.startPage();
  async function accept(view: MailboxView, change: SyncChange): Promise<boolean> {
    const [choice] = await choiceFor(view, change);
    if (!choice) return true;
    if (!(await fits(choice))) return false;
    choices.push(choice);
    return true;
  }
  const { state, isLast } = await mailbox.withView(culture, async (view) => {
    const { id } = new RequestFolders({ ...call, mailbox }, await view.folders()).forSync(target);
    return syncItems(view, id, request.SyncState, request.MaxChangesReturned, (change) => accept(view, change));
  });
  return {
    SyncState: state,
    IncludesLastItemInRange: isLast,
    Changes: fromChoices<SyncFolderItemsChangesType>(choices),
  };
}).withPaths({ syncState: 'SyncState', item: 'Ignore.ItemId[#]' });
