import type { MailboxIds } from '../../contacts/ids.js';
import { shownName } from '../../contacts/list-view.js';
import type { Contact } from '../../contacts/model.js';
import type { ArrayOfStringAttributedValuesType, ItemIdType, PersonaType } from '../../contract/types.generated.js';
import { type AskedProperty, propertyValues } from './extended-properties.js';

const SOURCE = '0';
const Attributions = Object.freeze({ Attribution: [SOURCE] });
const HIGHEST_RELEVANCE = 2 ** 31 - 1;

function attributed(Value: string): ArrayOfStringAttributedValuesType {
  return { StringAttributedValue: [{ Value, Attributions }] };
}

const NOT_FILED = Object.freeze(attributed('None'));

export function contactItemId(ids: MailboxIds, { id, stamp }: Contact): ItemIdType {
  return { Id: ids.encode('contact', id), ChangeKey: stamp };
}

/** A contact with the fields that Exchange gives a quick contact. SIPE drops a persona that lacks any of its Attribution. */
export function persona(ids: MailboxIds, contact: Contact, asked: readonly AskedProperty[] = []): PersonaType {
  const { phone } = contact;
  const name = shownName(contact);
  const displayName = phone ? (contact.name ?? '') : name;
  const properties = propertyValues(asked, (property) => property.ofContact(contact));
  return {
    PersonaId: { Id: ids.encode('persona', contact.id) },
    PersonaType: 'Person',
    CreationTime: `${new Date(contact.createdAt).toISOString().slice(0, 19)}Z`,
    DisplayName: displayName,
    DisplayNameFirstLast: name,
    DisplayNameLastFirst: name,
    FileAs: '',
    FileAsId: 'None',
    ImAddress: phone ? undefined : contact.address,
    RelevanceScore: HIGHEST_RELEVANCE,
    Attributions: {
      Attribution: [
        {
          Id: SOURCE,
          SourceId: contactItemId(ids, contact),
          DisplayName: 'Lync Contacts',
          IsWritable: false,
          IsQuickContact: true,
          IsHidden: false,
        },
      ],
    },
    DisplayNames: displayName ? attributed(displayName) : undefined,
    FileAsIds: NOT_FILED,
    OtherTelephones: phone
      ? { PhoneNumberAttributedValue: [{ Value: { Number: phone.number, Type: 'Other' }, Attributions }] }
      : undefined,
    ImAddresses: phone ? undefined : attributed(contact.address),
    ExtendedProperties:
      properties.length > 0
        ? { ExtendedPropertyAttributedValue: properties.map((Value) => ({ Value, Attributions })) }
        : undefined,
  };
}
