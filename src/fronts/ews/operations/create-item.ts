import { AddressBook } from '../../../domain/book/address-book.js';
import { checkCanCreate } from '../../../domain/book/creation.js';
import { operation } from './operation.js';
import { resultPerItem } from './requests/batch.js';
import { parseContact } from './requests/contact-fields.js';
import { choicesAt, withFieldPaths } from './requests/field-paths.js';
import { folderIn, folderTarget } from './requests/ids.js';
import { contactItemId } from './shapes/mailbox.js';

/** Adds each contact to the address book. */
export const createItem = operation('CreateItem', ({ request: { Items, SavedItemFolderId }, mailbox }) =>
  mailbox.change((list) =>
    resultPerItem(choicesAt(Items, 'Items'), ([item, path]) =>
      withFieldPaths({ item: path, contactFields: path }, async () => {
        const folder = SavedItemFolderId && folderIn(mailbox, folderTarget(SavedItemFolderId, 'SavedItemFolderId'));
        const kind = item.Contact ? 'contact' : item.DistributionList ? 'group' : 'other';
        checkCanCreate({ kind, typeName: Object.keys(item).join() }, folder);
        const { contactFields, paths } = parseContact(item.Contact ?? {}, path);
        const contact = await withFieldPaths(paths, () => new AddressBook(list).create(contactFields));
        return { Items: { Contact: [{ ItemId: contactItemId(mailbox.ids, contact) }] } };
      }),
    ),
  ),
).withPaths({ folder: 'SavedItemFolderId' });
