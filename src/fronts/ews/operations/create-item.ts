import { checkCanCreate } from '../../../domain/book/creation.js';
import { CONTACTS } from '../../../domain/book/folders.js';
import { operation } from './operation.js';
import { onlyPhotoIn } from './requests/attachments.js';
import { parseContact } from './requests/contact-fields.js';
import { choicesAt, withFieldPaths } from './requests/field-paths.js';
import { folderTarget } from './requests/folders.js';
import { changeEach, ownerOfFolder } from './requests/mailboxes.js';
import { parseMembers } from './requests/members.js';
import { withOnePager, withPagerNumbers } from './requests/pager-numbers.js';
import { savedItem } from './shapes/mailbox.js';

/** Adds each contact or personal group to a book. */
export const createItem = operation('CreateItem', (call) => {
  const { request, contractVersion } = call;
  const target = folderTarget(
    request.SavedItemFolderId ?? { DistinguishedFolderId: { Id: CONTACTS } },
    'SavedItemFolderId',
  );
  return changeEach(
    call,
    choicesAt(request.Items, 'Items'),
    () => ownerOfFolder(target),
    ([item, path], changing) =>
      withFieldPaths({ item: path, contactFields: path }, async () => {
        const { mailbox, book, folders } = changing;
        const folder = folders.at(target);
        const kind = item.Contact ? 'contact' : item.DistributionList ? 'group' : 'other';
        const takesGroups = contractVersion !== 1;
        checkCanCreate({ kind, typeName: Object.keys(item).join(), takesGroups }, folders.tree, folder);
        const { Members, Attachments, ...fields } = { ...item.Contact, ...item.DistributionList };
        // Version 1 of the contract refuses Attachments, as a field that it lacks.
        const given = contractVersion === 1 && Attachments ? { Attachments, ...fields } : fields;
        const { contact, numbers } = contractVersion === 1 ? { contact: given, numbers: [] } : withOnePager(given);
        const { contactFields: parsed, paths } = parseContact(contact, path, contractVersion);
        const contactFields = withPagerNumbers(parsed, numbers);
        const photo = Attachments && onlyPhotoIn(Attachments, `${path}.Attachments`);
        const members = Members && { Members: await parseMembers(changing, Members, `${path}.Members`) };
        const added = await withFieldPaths(paths, () =>
          book.create(kind === 'group' ? kind : 'contact', { ...contactFields, ...members }, folder.id, photo),
        );
        return { Items: savedItem(mailbox.ids, added) };
      }),
  );
}).withPaths({ folder: 'SavedItemFolderId' });
