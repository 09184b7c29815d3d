import { type ContactFields, VCARD_LIST_FIELDS } from '../../../domain/book/contact-fields.js';
import { contactFieldsOf } from '../../../domain/book/items.js';
import { viewList } from '../../../domain/list/list-view.js';
import { mapWithIndex } from '../../../domain/refusal.js';
import type { ImContactDetailsType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { contactId } from './requests/ids.js';
import { allPropertyValues } from './shapes/extended-properties.js';
import { contactItemId } from './shapes/mailbox.js';
import { forContactDetails } from './shapes/trimmers.js';

function vcardDetails(contactFields: ContactFields): Partial<ImContactDetailsType> {
  const details: Partial<ImContactDetailsType> = { Uid: contactFields.Uid };
  for (const field of VCARD_LIST_FIELDS) details[field] = contactFields[field] && { String: [...contactFields[field]] };
  return details;
}

/** Returns the XMPP subscriptions, the extended properties and what only a vCard has of contacts on the IM list. */
export const getImContactDetails = operation('GetImContactDetails', async (call) => {
  const { request, mailbox, culture, budget, contractVersion } = call;
  const ids = request.ContactIds && mapWithIndex(request.ContactIds.ItemId, (id) => contactId(mailbox, id));
  const trim = forContactDetails(budget);
  const { contacts } = viewList(await (ids ? mailbox.readItems(ids, [], trim) : mailbox.read(trim)), culture);
  return {
    Contact: contacts.map((contact) => {
      const { xmppSubscription: xmpp } = contact;
      const contactFields = contactFieldsOf(contact);
      return {
        ContactId: contactItemId(mailbox.ids, contact),
        XmppSubscription: xmpp ? { Outgoing: xmpp.outgoing, Incoming: xmpp.incoming } : undefined,
        ExtendedProperty: allPropertyValues(contactFields),
        ...(contractVersion !== 1 && vcardDetails(contactFields)),
      };
    }),
  };
}).withPaths({ contact: 'ContactIds.ItemId[#]' });
