import type { ListView } from '../../../../domain/list/list-view.js';
import type { ImItemListType, NonEmptyArrayOfExtendedFieldURIs } from '../../../../formats/contract/types.generated.js';
import type { OperationScope } from '../operation.js';
import { requestedProperties } from './extended-properties.js';
import { imGroup } from './im-group.js';
import { visiblePersonas } from './visible-persona.js';

export async function imItemList(
  scope: OperationScope,
  view: ListView,
  properties?: NonEmptyArrayOfExtendedFieldURIs,
): Promise<ImItemListType> {
  const asked = requestedProperties(properties?.ExtendedProperty);
  for (const { contactFields } of view.contacts) if (contactFields) scope.budget.countRead(contactFields);
  return {
    Groups: { ImGroup: view.groups.map((group) => imGroup(scope.mailbox.ids, group, asked)) },
    Personas: { Persona: await visiblePersonas(scope, view.contacts, asked) },
  };
}
