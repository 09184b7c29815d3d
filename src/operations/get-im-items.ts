import { viewList } from '../contacts/list-view.js';
import { contactId, groupId, operation } from './operation.js';
import { imItemList } from './shapes/im-item-list.js';

/** Returns the contacts and groups with the given ids, without those that are gone. */
export const getImItems = operation('GetImItems', async ({ request, mailbox, culture }) => {
  const contactIds = new Set(request.ContactIds?.ItemId.map((id) => contactId(mailbox, id)));
  const groupIds = new Set(request.GroupIds?.ItemId.map((id) => groupId(mailbox, id)));
  const { contacts, groups } = viewList(await mailbox.read(), culture);
  const chosen = {
    contacts: contacts.filter(({ id }) => contactIds.has(id)),
    groups: groups.filter(({ id }) => groupIds.has(id)),
  };
  return { ImItemList: imItemList(mailbox.ids, chosen, request.ExtendedProperties) };
});
