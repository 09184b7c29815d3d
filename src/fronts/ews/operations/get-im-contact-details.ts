import { contactFieldsOf } from '../../../domain/book/items.js';
import { viewList } from '../../../domain/list/list-view.js';
import { mapWithIndex } from '../../../domain/refusal.js';
import { operation } from './operation.js';
import { contactId } from './requests/ids.js';
import { allPropertyValues } from './shapes/extended-properties.js';
import { contactItemId } from './shapes/mailbox.js';

/** Returns the XMPP subscriptions and the extended properties of contacts on the IM list. */
export const getImContactDetails = operation('GetImContactDetails', async ({ request, mailbox, culture }) => {
  const ids = request.ContactIds && new Set(mapWithIndex(request.ContactIds.ItemId, (id) => contactId(mailbox, id)));
  const contacts = viewList(await mailbox.read(), culture).contacts.filter(({ id }) => !ids || ids.has(id));
  return {
    Contact: contacts.map((contact) => {
      const { xmppSubscription: xmpp } = contact;
      return {
        ContactId: contactItemId(mailbox.ids, contact),
        XmppSubscription: xmpp ? { Outgoing: xmpp.outgoing, Incoming: xmpp.incoming } : undefined,
        ExtendedProperty: allPropertyValues(contactFieldsOf(contact)),
      };
    }),
  };
}).withPaths({ contact: 'ContactIds.ItemId[#]' });
