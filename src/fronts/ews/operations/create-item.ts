import { AddressBook } from '../../../domain/book/address-book.js';
import { checkCanCreate } from '../../../domain/book/creation.js';
import { CONTACTS } from '../../../domain/book/folders.js';
import { operation } from './operation.js';
import { resultPerItem } from './requests/batch.js';
import { parseContact } from './requests/contact-fields.js';
import { choicesAt, withFieldPaths } from './requests/field-paths.js';
import { folderTarget, RequestFolders } from './requests/folders.js';
import { contactItemId } from './shapes/mailbox.js';

/** Adds each contact to a book. */
export const createItem = operation('CreateItem', (call) => {
  const { request, mailbox } = call;
  const target = folderTarget(
    request.SavedItemFolderId ?? { DistinguishedFolderId: { Id: CONTACTS } },
    'SavedItemFolderId',
  );
  return mailbox.change(async (list) => {
    const folders = new RequestFolders(call, (await list.revision.folders()).tree);
    return resultPerItem(choicesAt(request.Items, 'Items'), ([item, path]) =>
      withFieldPaths({ item: path, contactFields: path }, async () => {
        const folder = folders.at(target);
        const kind = item.Contact ? 'contact' : item.DistributionList ? 'group' : 'other';
        checkCanCreate({ kind, typeName: Object.keys(item).join() }, folders.tree, folder);
        const { contactFields, paths } = parseContact(item.Contact ?? {}, path, call.contractVersion);
        const contact = await withFieldPaths(paths, () => new AddressBook(list).create(contactFields, folder.id));
        return { Items: { Contact: [{ ItemId: contactItemId(mailbox.ids, contact) }] } };
      }),
    );
  });
}).withPaths({ folder: 'SavedItemFolderId' });
