import { type ContactFields, listAddressOf, overlayFields } from '../../../../domain/book/contact-fields.js';
import { isInBook } from '../../../../domain/book/folders.js';
import { isPersonalGroup } from '../../../../domain/book/group-members.js';
import { contactFieldsOf } from '../../../../domain/book/items.js';
import { timeText } from '../../../../domain/book/value-types.js';
import type { DirectoryEntry } from '../../../../domain/directory.js';
import { type MailboxIds, wireId } from '../../../../domain/ids.js';
import type { StoredContact } from '../../../../domain/list/model.js';
import type { PersonaType } from '../../../../formats/contract/types.generated.js';
import { NO_PROPERTIES, propertyValues, type RequestedProperties } from './extended-properties.js';
import { contactItemId, entryMailbox } from './mailbox.js';
import { attributed, attributedPhone, ATTRIBUTION_ID, Attributions, personaFields } from './persona-fields.js';
import type { Shape } from './shape.js';

const HIGHEST_RELEVANCE = 2 ** 31 - 1;
const NOT_FILED = Object.freeze(attributed('None'));

const publishedFieldsCache = new WeakMap<ContactFields, Partial<PersonaType>>();

/** The fields from a presence card stay the same object until the card changes, so they can key a cache. */
function cachedPersonaFields(published: ContactFields): Partial<PersonaType> {
  const fields = publishedFieldsCache.get(published) ?? personaFields(published);
  publishedFieldsCache.set(published, fields);
  return fields;
}

/** On the IM list every contact shows as a quick contact: SIPE drops any other, and one that lacks any of its Attribution. */
export function persona(
  ids: MailboxIds,
  contact: StoredContact,
  asked: RequestedProperties = NO_PROPERTIES,
  published?: ContactFields,
  canWrite = true,
): PersonaType {
  const { phone, contactFields, address } = contact;
  const inBook = isInBook(contact);
  const name =
    contact.name ??
    published?.DisplayName ??
    phone?.number ??
    address ??
    (contactFields && listAddressOf(contactFields)) ??
    '';
  const displayName = phone ? (contact.name ?? '') : name;
  const imAddress = phone ? undefined : (address ?? contactFields?.ImAddress1);
  const properties = propertyValues(asked, () => contactFieldsOf(contact));
  const fields: PersonaType = {
    PersonaId: { Id: ids.encode('persona', contact.id) },
    PersonaType: isPersonalGroup(contactFields) ? 'DistributionList' : 'Person',
    CreationTime: timeText(contact.createdAt),
    DisplayName: displayName,
    DisplayNameFirstLast: name,
    DisplayNameLastFirst: name,
    FileAs: '',
    FileAsId: 'None',
    ImAddress: imAddress,
    RelevanceScore: HIGHEST_RELEVANCE,
    Attributions: {
      Attribution: [
        {
          Id: ATTRIBUTION_ID,
          SourceId: contactItemId(ids, contact),
          DisplayName: inBook ? 'Contacts' : 'Lync Contacts',
          IsWritable: inBook && canWrite,
          IsQuickContact: address !== null,
          IsHidden: false,
        },
      ],
    },
    DisplayNames: displayName ? attributed(displayName) : undefined,
    FileAsIds: NOT_FILED,
    OtherTelephones: phone ? attributedPhone(phone.number, 'OtherTelephone') : undefined,
    ImAddresses: imAddress === undefined ? undefined : attributed(imAddress),
    ExtendedProperties: properties && {
      ExtendedPropertyAttributedValue: properties.map((Value) => ({ Value, Attributions })),
    },
  };
  // The viewer's own fields for a contact override those that the contact has published.
  if (contactFields)
    return Object.assign(fields, personaFields(overlayFields(published ?? {}, contactFieldsOf(contact))));
  return published ? Object.assign(fields, cachedPersonaFields(published)) : fields;
}

export function entryPersona(tenantId: string, entry: DirectoryEntry): PersonaType {
  const { DisplayName = '', ImAddress1 } = entry.contactFields;
  const PersonaId = { Id: wireId('entry', tenantId, entry.id) };
  return {
    PersonaId,
    PersonaType: entry.kind === 'user' ? 'Person' : 'DistributionList',
    DisplayName,
    DisplayNameFirstLast: DisplayName,
    DisplayNameLastFirst: DisplayName,
    ImAddress: ImAddress1,
    RelevanceScore: HIGHEST_RELEVANCE,
    Attributions: {
      Attribution: [
        {
          Id: ATTRIBUTION_ID,
          SourceId: PersonaId,
          DisplayName: 'Directory',
          IsWritable: false,
          IsQuickContact: false,
          IsHidden: false,
        },
      ],
    },
    DisplayNames: attributed(DisplayName),
    ImAddresses: ImAddress1 === undefined ? undefined : attributed(ImAddress1),
    ...personaFields(entry.contactFields),
    EmailAddress: entryMailbox(entry),
  };
}

export function applyShape(whole: PersonaType, shape: Shape): PersonaType {
  return { ...shape.pick(whole), PersonaId: whole.PersonaId, ExtendedProperties: whole.ExtendedProperties };
}
