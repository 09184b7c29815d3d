import { eventsIn, WHOLE } from './book.mjs';

const withoutStamps = (value) =>
  JSON.parse(JSON.stringify(value, (key, part) => (/^(ChangeKey|LastModifiedTime)$/.test(key) ? undefined : part)));

/** All that an AddressBookClient can read of its folders, items and IM list, but for change keys and times of change. */
export async function mailboxState(book) {
  const folders = await book.tree();
  const items = {};
  for (const { FolderId, TotalCount } of folders) {
    if (TotalCount > 0)
      items[FolderId.Id] = eventsIn((await book.find({ ItemShape: WHOLE }, FolderId)).RootFolder.Items);
  }
  return withoutStamps({ folders, items, list: (await book.client.GetImItemList()).ImItemList });
}
