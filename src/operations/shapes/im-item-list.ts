import type { MailboxIds } from '../../contacts/ids.js';
import type { ListView } from '../../contacts/list-view.js';
import type { ImItemListType, NonEmptyArrayOfExtendedFieldURIs } from '../../contract/types.generated.js';
import { askedProperties } from './extended-properties.js';
import { imGroup } from './im-group.js';
import { persona } from './persona.js';

export function imItemList(
  ids: MailboxIds,
  view: ListView,
  properties?: NonEmptyArrayOfExtendedFieldURIs,
): ImItemListType {
  const asked = askedProperties(properties?.ExtendedProperty);
  return {
    Groups: { ImGroup: view.groups.map((group) => imGroup(ids, group, asked)) },
    Personas: { Persona: view.contacts.map((contact) => persona(ids, contact, asked)) },
  };
}
