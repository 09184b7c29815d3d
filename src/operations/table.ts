import { addDistributionGroupToImList } from './add-distribution-group-to-im-list.js';
import { addImContactToGroup } from './add-im-contact-to-group.js';
import { addImGroup } from './add-im-group.js';
import { addNewImContactToGroup } from './add-new-im-contact-to-group.js';
import { addNewTelUriContactToGroup } from './add-new-tel-uri-contact-to-group.js';
import { getImItemList } from './get-im-item-list.js';
import { getImItems } from './get-im-items.js';
import { getImListChanges } from './get-im-list-changes.js';
import { removeContactFromImList } from './remove-contact-from-im-list.js';
import { removeDistributionGroupFromImList } from './remove-distribution-group-from-im-list.js';
import { removeImContactFromGroup } from './remove-im-contact-from-group.js';
import { removeImGroup } from './remove-im-group.js';
import { setImGroup } from './set-im-group.js';
import { setImListMigrationCompleted } from './set-im-list-migration-completed.js';
import { tagImContact } from './tag-im-contact.js';
import { untagImContact } from './untag-im-contact.js';
import { updateImContact } from './update-im-contact.js';
import { updateImGroup } from './update-im-group.js';
import type { Operation } from './operation.js';

/** Every operation. A test holds this table against the WSDL. */
export const OPERATIONS: readonly Operation[] = [
  addDistributionGroupToImList,
  addImContactToGroup,
  addImGroup,
  addNewImContactToGroup,
  addNewTelUriContactToGroup,
  getImItemList,
  getImItems,
  getImListChanges,
  removeContactFromImList,
  removeDistributionGroupFromImList,
  removeImContactFromGroup,
  removeImGroup,
  setImGroup,
  setImListMigrationCompleted,
  tagImContact,
  untagImContact,
  updateImContact,
  updateImGroup,
];
