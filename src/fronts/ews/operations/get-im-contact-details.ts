import { contactFieldsOf } from '../../../domain/book/items.js';
import { viewList } from '../../../domain/list/list-view.js';
import { mapWithIndex } from '../../../domain/refusal.js';
import { operation } from './operation.js';
import { contactId } from './requests/ids.js';
import { allPropertyValues } from './shapes/extended-properties.js';
import { contactItemId } from './shapes/mailbox.js';
import { forContactDetails } from './shapes/trimmers.js';

/** Returns the XMPP subscriptions and the extended properties of contacts on the IM list. */
export const getImContactDetails = operation('GetImContactDetails', async ({ request, mailbox, culture, budget }) => {
  const ids = request.ContactIds && mapWithIndex(request.ContactIds.ItemId, (id) => contactId(mailbox, id));
  const trim = forContactDetails(budget);
  const { contacts } = viewList(await (ids ? mailbox.readItems(ids, [], trim) : mailbox.read(trim)), culture);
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
