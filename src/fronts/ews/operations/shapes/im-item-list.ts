import type { ListView } from '../../../../domain/list/list-view.js';
import type { Contact } from '../../../../domain/list/model.js';
import type { PresenceCards } from '../../../../domain/privacy/privacy.js';
import { ReplyPart } from '../../../../formats/contract/reply-part.js';
import type {
  ImItemListType,
  NonEmptyArrayOfExtendedFieldURIs,
  PersonaType,
} from '../../../../formats/contract/types.generated.js';
import type { OperationScope } from '../operation.js';
import { requestedProperties } from './extended-properties.js';
import { imGroup } from './im-group.js';
import { persona } from './persona.js';

export function imItemList(
  { mailbox, budget, cacheable, contractVersion }: OperationScope,
  view: ListView,
  cards: PresenceCards,
  properties?: NonEmptyArrayOfExtendedFieldURIs,
): ImItemListType {
  const asked = requestedProperties(properties?.ExtendedProperty, contractVersion);
  const personaOf = (contact: Contact): PersonaType => {
    if (contact.contactFields) budget.countRead(contact.contactFields);
    const card = cards.get(contact.key);
    const build = (): PersonaType => persona(mailbox.ids, contact, asked, card?.whole);
    return (cacheable?.part(contact.id, contact.stamp + (card?.digest ?? ''), build) ?? new ReplyPart(build)).asValue();
  };
  return {
    Groups: { ImGroup: view.groups.map((group) => imGroup(mailbox.ids, group, asked)) },
    Personas: { Persona: view.contacts.map(personaOf) },
  };
}
