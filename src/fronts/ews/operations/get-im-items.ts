import { viewList } from '../../../domain/list/list-view.js';
import { mapWithIndex } from '../../../domain/refusal.js';
import { operation } from './operation.js';
import { contactId, groupId } from './requests/ids.js';
import { imItemList } from './shapes/im-item-list.js';
import { forPersonas } from './shapes/trimmers.js';

/** Returns the contacts and groups with the given ids, without those that are gone. */
export const getImItems = operation('GetImItems', async (call) => {
  const { request, mailbox, privacy, culture } = call;
  const contactIds = new Set(mapWithIndex(request.ContactIds?.ItemId ?? [], (id) => contactId(mailbox, id)));
  const groupIds = new Set(mapWithIndex(request.GroupIds?.ItemId ?? [], (id) => groupId(mailbox, id)));
  const trim = forPersonas(call.budget, request.ExtendedProperties);
  const { contacts, groups } = viewList(await mailbox.readItems([...contactIds], [...groupIds], trim), culture);
  const chosen = {
    contacts: contacts.filter(({ id }) => contactIds.has(id)),
    groups: groups.filter(({ id }) => groupIds.has(id)),
  };
  const cards = await privacy.presenceCards(chosen.contacts.map(({ key }) => key));
  return { ImItemList: imItemList(call, chosen, cards, request.ExtendedProperties) };
}).withPaths({ contact: 'ContactIds.ItemId[#]', group: 'GroupIds.ItemId[#]' });
