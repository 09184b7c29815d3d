import type { MailboxIds } from '../../contacts/ids.js';
import type { GroupView } from '../../contacts/list-view.js';
import { GROUP_TYPES } from '../../contacts/model.js';
import type { ImGroupType } from '../../contract/types.generated.js';
import { type AskedProperty, propertyValues } from './extended-properties.js';
import { contactItemId } from './persona.js';

export function imGroup(ids: MailboxIds, group: GroupView, asked: readonly AskedProperty[] = []): ImGroupType {
  const properties = propertyValues(asked, (property) => property.ofGroup?.(group));
  return {
    DisplayName: group.name,
    GroupType: GROUP_TYPES[group.kind],
    ExchangeStoreId: { Id: ids.encode('group', group.id), ChangeKey: group.stamp },
    MemberCorrelationKey:
      group.members.length > 0 ? { ItemId: group.members.map((member) => contactItemId(ids, member)) } : undefined,
    ExtendedProperties: properties.length > 0 ? { ExtendedProperty: properties } : undefined,
    SmtpAddress: group.smtpAddress ?? undefined,
  };
}
