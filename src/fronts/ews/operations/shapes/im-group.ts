import type { MailboxIds } from '../../../../domain/ids.js';
import type { GroupView } from '../../../../domain/list/list-view.js';
import { GROUP_TYPES } from '../../../../domain/list/model.js';
import type { ImGroupType } from '../../../../formats/contract/types.generated.js';
import { NO_PROPERTIES, propertyValues, type RequestedProperties } from './extended-properties.js';
import { contactItemId } from './mailbox.js';

export function imGroup(ids: MailboxIds, group: GroupView, asked: RequestedProperties = NO_PROPERTIES): ImGroupType {
  const properties = propertyValues(asked, () => ({ DisplayName: group.name }));
  return {
    DisplayName: group.name,
    GroupType: GROUP_TYPES[group.kind],
    ExchangeStoreId: { Id: ids.encode('group', group.id), ChangeKey: group.stamp },
    MemberCorrelationKey:
      group.members.length > 0 ? { ItemId: group.members.map((member) => contactItemId(ids, member)) } : undefined,
    ExtendedProperties: properties && { ExtendedProperty: properties },
    SmtpAddress: group.smtpAddress ?? undefined,
  };
}
