import { addDistributionGroupToImList } from './add-distribution-group-to-im-list.js';
import { addImContactToGroup } from './add-im-contact-to-group.js';
import { addImGroup } from './add-im-group.js';
import { addNewImContactToGroup } from './add-new-im-contact-to-group.js';
import { addNewTelUriContactToGroup } from './add-new-tel-uri-contact-to-group.js';
import { convertId } from './convert-id.js';
import { copyFolder } from './copy-folder.js';
import { copyItem } from './copy-item.js';
import { createAttachment } from './create-attachment.js';
import { createFolder } from './create-folder.js';
import { createItem } from './create-item.js';
import { deleteAttachment } from './delete-attachment.js';
import { deleteFolder } from './delete-folder.js';
import { deleteItem } from './delete-item.js';
import { emptyFolder } from './empty-folder.js';
import { expandDl } from './expand-dl.js';
import { findFolder } from './find-folder.js';
import { findItem } from './find-item.js';
import { findPeople } from './find-people.js';
import { getAttachment } from './get-attachment.js';
import { getEvents } from './get-events.js';
import { getFolder } from './get-folder.js';
import { getImContactDetails } from './get-im-contact-details.js';
import { getImItemList } from './get-im-item-list.js';
import { getImItems } from './get-im-items.js';
import { getImListChanges } from './get-im-list-changes.js';
import { getItem } from './get-item.js';
import { getPersona } from './get-persona.js';
import { getStreamingEvents } from './get-streaming-events.js';
import { getUserPhoto } from './get-user-photo.js';
import { moveFolder } from './move-folder.js';
import { moveItem } from './move-item.js';
import type { Operation } from './operation.js';
import { acknowledgeSubscribers } from './privacy/acknowledge-subscribers.js';
import { addNewImContactToContainer } from './privacy/add-new-im-contact-to-container.js';
import { endEndpoint } from './privacy/end-endpoint.js';
import { getCategories } from './privacy/get-categories.js';
import { getContainers } from './privacy/get-containers.js';
import { getProvisioning } from './privacy/get-provisioning.js';
import { getSubscribers } from './privacy/get-subscribers.js';
import { publishCategories } from './privacy/publish-categories.js';
import { registerEndpoint } from './privacy/register-endpoint.js';
import { renewEndpoint } from './privacy/renew-endpoint.js';
import { setContainerMembers } from './privacy/set-container-members.js';
import { setPrivacyMode } from './privacy/set-privacy-mode.js';
import { removeContactFromImList } from './remove-contact-from-im-list.js';
import { removeDistributionGroupFromImList } from './remove-distribution-group-from-im-list.js';
import { removeImContactFromGroup } from './remove-im-contact-from-group.js';
import { removeImGroup } from './remove-im-group.js';
import { resolveNames } from './resolve-names.js';
import { setImGroup } from './set-im-group.js';
import { setImListMigrationCompleted } from './set-im-list-migration-completed.js';
import { setUserPhoto } from './set-user-photo.js';
import { subscribe } from './subscribe.js';
import { syncFolderHierarchy } from './sync-folder-hierarchy.js';
import { syncFolderItems } from './sync-folder-items.js';
import { tagImContact } from './tag-im-contact.js';
import { unsubscribe } from './unsubscribe.js';
import { untagImContact } from './untag-im-contact.js';
import { updateFolder } from './update-folder.js';
import { updateImContact } from './update-im-contact.js';
import { updateImGroup } from './update-im-group.js';
import { updateItem } from './update-item.js';

/** Every operation. A test holds this table against the WSDL. */
export const OPERATIONS: readonly Operation[] = [
  addDistributionGroupToImList,
  addImContactToGroup,
  addImGroup,
  addNewImContactToGroup,
  addNewTelUriContactToGroup,
  convertId,
  copyFolder,
  copyItem,
  createAttachment,
  createFolder,
  createItem,
  deleteAttachment,
  deleteFolder,
  deleteItem,
  emptyFolder,
  expandDl,
  findFolder,
  findItem,
  findPeople,
  getAttachment,
  getEvents,
  getFolder,
  getImContactDetails,
  getImItemList,
  getImItems,
  getImListChanges,
  getItem,
  getPersona,
  getStreamingEvents,
  getUserPhoto,
  moveFolder,
  moveItem,
  removeContactFromImList,
  removeDistributionGroupFromImList,
  removeImContactFromGroup,
  removeImGroup,
  resolveNames,
  setImGroup,
  setImListMigrationCompleted,
  setUserPhoto,
  subscribe,
  syncFolderHierarchy,
  syncFolderItems,
  tagImContact,
  unsubscribe,
  untagImContact,
  updateFolder,
  updateImContact,
  updateImGroup,
  updateItem,

  acknowledgeSubscribers,
  addNewImContactToContainer,
  endEndpoint,
  getCategories,
  getContainers,
  getProvisioning,
  getSubscribers,
  publishCategories,
  registerEndpoint,
  renewEndpoint,
  setContainerMembers,
  setPrivacyMode,
];
