// Generated from xsd/ by `npm run build`. Change the XSDs, not this file.

export const OPERATION_NAMES = [
  'AddNewImContactToGroup',
  'AddNewTelUriContactToGroup',
  'AddImContactToGroup',
  'RemoveImContactFromGroup',
  'RemoveContactFromImList',
  'TagImContact',
  'UntagImContact',
  'AddImGroup',
  'SetImGroup',
  'RemoveImGroup',
  'AddDistributionGroupToImList',
  'RemoveDistributionGroupFromImList',
  'GetImItemList',
  'GetImItems',
  'SetImListMigrationCompleted',
  'FindPeople',
  'GetPersona',
  'ResolveNames',
  'ExpandDL',
  'GetUserPhoto',
  'SetUserPhoto',
  'GetFolder',
  'FindFolder',
  'FindItem',
  'GetItem',
  'CreateItem',
  'UpdateItem',
  'DeleteItem',
  'MoveItem',
  'CopyItem',
  'CreateAttachment',
  'GetAttachment',
  'DeleteAttachment',
  'ConvertId',
  'CreateFolder',
  'UpdateFolder',
  'MoveFolder',
  'CopyFolder',
  'EmptyFolder',
  'DeleteFolder',
  'SyncFolderItems',
  'SyncFolderHierarchy',
  'Subscribe',
  'GetEvents',
  'GetStreamingEvents',
  'Unsubscribe',
  'GetImListChanges',
  'GetImContactDetails',
  'UpdateImContact',
  'UpdateImGroup',
  'SetContainerMembers',
  'GetContainers',
  'SetPrivacyMode',
  'AddNewImContactToContainer',
  'PublishCategories',
  'GetCategories',
  'RegisterEndpoint',
  'RenewEndpoint',
  'EndEndpoint',
  'GetSubscribers',
  'AcknowledgeSubscribers',
  'GetProvisioning',
] as const;

export interface Requests {
  /** Adds a contact by its IM address. A known address gains the group, and the name if one is given. */
  AddNewImContactToGroup: AddNewImContactToGroupRequestType;
  /** Adds a phone contact by its tel URI. Its number comes back under OtherTelephones. */
  AddNewTelUriContactToGroup: AddNewTelUriContactToGroupRequestType;
  /** Puts a contact of the list or of the address book into a group. Repeating it changes nothing. */
  AddImContactToGroup: AddImContactToGroupRequestType;
  /** Takes a contact out of a group. Leaving its last group removes it from the list. Not being a member is no error. */
  RemoveImContactFromGroup: RemoveImContactFromGroupRequestType;
  /** Removes a contact from the list and from every group. */
  RemoveContactFromImList: RemoveContactFromImListRequestType;
  /** Tags a contact, which then shows as a member of Tagged. Exchange lacks this operation. */
  TagImContact: TagImContactRequestType;
  /** Clears the tag of a contact. Exchange lacks this operation. */
  UntagImContact: UntagImContactRequestType;
  /** Adds an empty group. */
  AddImGroup: AddImGroupRequestType;
  /** Renames a group that was added. */
  SetImGroup: SetImGroupRequestType;
  /** Removes a group that was added. Members with no other group move to Other Contacts. */
  RemoveImGroup: RemoveImGroupRequestType;
  /** Shows a mailing list as a group. The same address again returns the same group. */
  AddDistributionGroupToImList: AddDistributionGroupToImListRequestType;
  /** Removes a distribution group from the list. */
  RemoveDistributionGroupFromImList: RemoveDistributionGroupFromImListRequestType;
  /** Returns all groups and contacts. */
  GetImItemList: GetImItemListRequestType;
  /** Returns the groups and contacts with the given ids. Those that are gone are left out. */
  GetImItems: GetImItemsRequestType;
  /** Records whether the list has been moved into this store. */
  SetImListMigrationCompleted: SetImListMigrationCompletedRequestType;
  /** Searches the mailbox or the directory for people. */
  FindPeople: FindPeopleRequestType;
  /** Returns all that is known of one person. */
  GetPersona: GetPersonaRequestType;
  /** Finds those whom a partial name or address may mean, by names and addresses alone. Several candidates come with the warning ErrorNameResolutionMultipleResults. */
  ResolveNames: ResolveNamesRequestType;
  /** Returns the members of a distribution list, or of a group of the IM list. A list within a list is one PublicDL member, which can be expanded in turn. */
  ExpandDL: ExpandDLRequestType;
  /** Returns the photo of a user of the tenant, unscaled. */
  GetUserPhoto: GetUserPhotoRequestType;
  /** Sets or removes the photo of the mailbox. */
  SetUserPhoto: SetUserPhotoRequestType;
  /** Returns folders. */
  GetFolder: GetFolderRequestType;
  /** Lists the folders in a folder. */
  FindFolder: FindFolderRequestType;
  /** Searches folders for contacts or groups. */
  FindItem: FindItemRequestType;
  /** Returns contacts or groups. */
  GetItem: GetItemRequestType;
  /** Adds contacts and personal groups to a book. Any other kind of item gets ErrorInvalidOperation. */
  CreateItem: CreateItemRequestType;
  /** Sets or deletes fields of contacts and personal groups, and appends to their notes and members. It moves nothing. */
  UpdateItem: UpdateItemRequestType;
  /** Deletes contacts and personal groups, into the trash or past it, and added groups of the IM list. */
  DeleteItem: DeleteItemRequestType;
  /** Moves contacts to another folder, where each gets a new id. */
  MoveItem: MoveItemRequestType;
  /** Copies contacts to a folder. */
  CopyItem: CopyItemRequestType;
  /** Sets the photo of a contact, in place of any that it has. */
  CreateAttachment: CreateAttachmentRequestType;
  /** Returns the photos of contacts. */
  GetAttachment: GetAttachmentRequestType;
  /** Removes the photos of contacts. */
  DeleteAttachment: DeleteAttachmentRequestType;
  /** Spells the ids of items and folders in another format, and names their owner. */
  ConvertId: ConvertIdRequestType;
  /** Adds address books. */
  CreateFolder: CreateFolderRequestType;
  /** Renames address books, shares them, and sets their extended properties. */
  UpdateFolder: UpdateFolderRequestType;
  /** Moves address books, which keep their ids. */
  MoveFolder: MoveFolderRequestType;
  /** Copies address books, with their contacts and the books within them. */
  CopyFolder: CopyFolderRequestType;
  /** Deletes the contacts of address books, or of the trash. */
  EmptyFolder: EmptyFolderRequestType;
  /** Deletes address books, with all that is in them. */
  DeleteFolder: DeleteFolderRequestType;
  /** Returns what was created, changed or deleted in a folder since a sync state, a page at a time and in no useful order. */
  SyncFolderItems: SyncFolderItemsRequestType;
  /** Returns the folders below a folder, and from then on those that have come, changed or gone. */
  SyncFolderHierarchy: SyncFolderHierarchyRequestType;
  /** Starts a pull or streaming subscription to the changes of folders. */
  Subscribe: SubscribeRequestType;
  /** Returns up to 10,000 events of a pull subscription. MoreEvents is always false: the rest come with the next call. */
  GetEvents: GetEventsRequestType;
  /** Holds the connection open for up to 30 minutes. Sends an envelope at once, then with each batch of events and every 30 seconds. */
  GetStreamingEvents: GetStreamingEventsRequestType;
  /** Ends a subscription, and any stream that carries it. */
  Unsubscribe: UnsubscribeRequestType;
  /** Returns what has changed since a version, or the whole list, and can wait for a change. */
  GetImListChanges: GetImListChangesRequestType;
  /** Returns the XMPP subscriptions, the extended properties and what only a vCard has of contacts on the IM list. */
  GetImContactDetails: GetImContactDetailsRequestType;
  /** Changes the fields of a contact that are given. An empty one is cleared. */
  UpdateImContact: UpdateImContactRequestType;
  /** Sets the external URI of a group. */
  UpdateImGroup: UpdateImGroupRequestType;
  /** Adds, moves and removes members of containers, all or none. */
  SetContainerMembers: SetContainerMembersRequestType;
  /** Returns the caller's containers and their members, and can wait for a change. */
  GetContainers: GetContainersRequestType;
  /** Turns privacy mode on or off. */
  SetPrivacyMode: SetPrivacyModeRequestType;
  /** Adds a contact by its IM address, and makes it a member of a container. */
  AddNewImContactToContainer: AddNewImContactToContainerRequestType;
  /** Stores and removes instances, all or none, if each is at the version given. */
  PublishCategories: PublishCategoriesRequestType;
  /** Returns what the caller may see of publishers, and can wait for a change. */
  GetCategories: GetCategoriesRequestType;
  /** Starts the lease of a client, or replaces what a live one has said of itself. */
  RegisterEndpoint: RegisterEndpointRequestType;
  /** Extends a lease that has not run out. */
  RenewEndpoint: RenewEndpointRequestType;
  /** Ends a lease, and removes the instances that go with it. */
  EndEndpoint: EndEndpointRequestType;
  /** Returns those who watch the caller, and can wait for a change. */
  GetSubscribers: GetSubscribersRequestType;
  /** Takes note of subscribers. It changes nothing of what they see. */
  AcknowledgeSubscribers: AcknowledgeSubscribersRequestType;
  /** Returns all that a client needs of its own user when it signs in. */
  GetProvisioning: GetProvisioningRequestType;
}

export interface Responses {
  /** The reply to AddNewImContactToGroup. */
  AddNewImContactToGroup: AddNewImContactToGroupResponseMessageType;
  /** The reply to AddNewTelUriContactToGroup. */
  AddNewTelUriContactToGroup: AddNewTelUriContactToGroupResponseMessageType;
  /** The reply to AddImContactToGroup. */
  AddImContactToGroup: AddImContactToGroupResponseMessageType;
  /** The reply to RemoveImContactFromGroup. */
  RemoveImContactFromGroup: RemoveImContactFromGroupResponseMessageType;
  /** The reply to RemoveContactFromImList. */
  RemoveContactFromImList: RemoveContactFromImListResponseMessageType;
  /** The reply to TagImContact. */
  TagImContact: TagImContactResponseMessageType;
  /** The reply to UntagImContact. */
  UntagImContact: UntagImContactResponseMessageType;
  /** The reply to AddImGroup. */
  AddImGroup: AddImGroupResponseMessageType;
  /** The reply to SetImGroup. */
  SetImGroup: SetImGroupResponseMessageType;
  /** The reply to RemoveImGroup. */
  RemoveImGroup: RemoveImGroupResponseMessageType;
  /** The reply to AddDistributionGroupToImList. */
  AddDistributionGroupToImList: AddDistributionGroupToImListResponseMessageType;
  /** The reply to RemoveDistributionGroupFromImList. */
  RemoveDistributionGroupFromImList: RemoveDistributionGroupFromImListResponseMessageType;
  /** The reply to GetImItemList. */
  GetImItemList: GetImItemListResponseMessageType;
  /** The reply to GetImItems. */
  GetImItems: GetImItemsResponseMessageType;
  /** The reply to SetImListMigrationCompleted. */
  SetImListMigrationCompleted: SetImListMigrationCompletedResponseMessageType;
  /** The reply to FindPeople. */
  FindPeople: FindPeopleResponseMessageType;
  /** The reply to GetPersona. */
  GetPersona: GetPersonaResponseMessageType;
  /** The reply to ResolveNames. */
  ResolveNames: ResolveNamesResponseType;
  /** The reply to ExpandDL. */
  ExpandDL: ExpandDLResponseType;
  /** The reply to GetUserPhoto. */
  GetUserPhoto: GetUserPhotoResponseMessageType;
  /** The reply to SetUserPhoto. */
  SetUserPhoto: SetUserPhotoResponseType;
  /** The reply to GetFolder. */
  GetFolder: GetFolderResponseType;
  /** The reply to FindFolder. */
  FindFolder: FindFolderResponseType;
  /** The reply to FindItem. */
  FindItem: FindItemResponseType;
  /** The reply to GetItem. */
  GetItem: GetItemResponseType;
  /** The reply to CreateItem. */
  CreateItem: CreateItemResponseType;
  /** The reply to UpdateItem. */
  UpdateItem: UpdateItemResponseType;
  /** The reply to DeleteItem. */
  DeleteItem: DeleteItemResponseType;
  /** The reply to MoveItem. */
  MoveItem: MoveItemResponseType;
  /** The reply to CopyItem. */
  CopyItem: CopyItemResponseType;
  /** The reply to CreateAttachment. */
  CreateAttachment: CreateAttachmentResponseType;
  /** The reply to GetAttachment. */
  GetAttachment: GetAttachmentResponseType;
  /** The reply to DeleteAttachment. */
  DeleteAttachment: DeleteAttachmentResponseType;
  /** The reply to ConvertId. */
  ConvertId: ConvertIdResponseType;
  /** The reply to CreateFolder. */
  CreateFolder: CreateFolderResponseType;
  /** The reply to UpdateFolder. */
  UpdateFolder: UpdateFolderResponseType;
  /** The reply to MoveFolder. */
  MoveFolder: MoveFolderResponseType;
  /** The reply to CopyFolder. */
  CopyFolder: CopyFolderResponseType;
  /** The reply to EmptyFolder. */
  EmptyFolder: EmptyFolderResponseType;
  /** The reply to DeleteFolder. */
  DeleteFolder: DeleteFolderResponseType;
  /** The reply to SyncFolderItems. */
  SyncFolderItems: SyncFolderItemsResponseType;
  /** The reply to SyncFolderHierarchy. */
  SyncFolderHierarchy: SyncFolderHierarchyResponseType;
  /** The reply to Subscribe. */
  Subscribe: SubscribeResponseType;
  /** The reply to GetEvents. */
  GetEvents: GetEventsResponseType;
  /** The reply to GetStreamingEvents. */
  GetStreamingEvents: GetStreamingEventsResponseType;
  /** The reply to Unsubscribe. */
  Unsubscribe: UnsubscribeResponseType;
  /** The reply to GetImListChanges. */
  GetImListChanges: GetImListChangesResponseMessageType;
  /** The reply to GetImContactDetails. */
  GetImContactDetails: GetImContactDetailsResponseMessageType;
  /** The reply to UpdateImContact. */
  UpdateImContact: UpdateImContactResponseMessageType;
  /** The reply to UpdateImGroup. */
  UpdateImGroup: UpdateImGroupResponseMessageType;
  /** The reply to SetContainerMembers. */
  SetContainerMembers: SetContainerMembersResponseMessageType;
  /** The reply to GetContainers. */
  GetContainers: GetContainersResponseMessageType;
  /** The reply to SetPrivacyMode. */
  SetPrivacyMode: SetPrivacyModeResponseMessageType;
  /** The reply to AddNewImContactToContainer. */
  AddNewImContactToContainer: AddNewImContactToContainerResponseMessageType;
  /** The reply to PublishCategories. */
  PublishCategories: PublishCategoriesResponseMessageType;
  /** The reply to GetCategories. */
  GetCategories: GetCategoriesResponseMessageType;
  /** The reply to RegisterEndpoint. */
  RegisterEndpoint: RegisterEndpointResponseMessageType;
  /** The reply to RenewEndpoint. */
  RenewEndpoint: RenewEndpointResponseMessageType;
  /** The reply to EndEndpoint. */
  EndEndpoint: EndEndpointResponseMessageType;
  /** The reply to GetSubscribers. */
  GetSubscribers: GetSubscribersResponseMessageType;
  /** The reply to AcknowledgeSubscribers. */
  AcknowledgeSubscribers: AcknowledgeSubscribersResponseMessageType;
  /** The reply to GetProvisioning. */
  GetProvisioning: GetProvisioningResponseMessageType;
}

export interface CallContextType {
  /** The address of the caller. Required with Password, optional with Token. */
  User?: string;
  /** The password of the caller. */
  Password?: string;
  /** A token of the caller, in place of the password. */
  Token?: string;
  /** Another mailbox to act for, which needs the right to impersonate. */
  Mailbox?: string;
  /** Chooses the names of the built-in groups and the sort order, such as de-DE. */
  Culture?: string;
}

export interface ListVersionType {
  /** Its number. */
  Version: number;
  /** Its stamp, which tells it from a namesake in a restored store. */
  Stamp?: string;
}

export interface GetImListChangesRequestType {
  /** The version that the caller has. Without it, the whole list. */
  SinceVersion?: number;
  /** The stamp that came with that version. */
  Stamp?: string;
  /** How long to wait if nothing has changed. More than 300 counts as 300. */
  WaitSeconds?: number;
}

export interface ResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export type ResponseCodeType =
  | 'NoError'
  | 'ErrorAccessDenied'
  | 'ErrorAttachmentSizeLimitExceeded'
  | 'ErrorCannotCreateContactInNonContactFolder'
  | 'ErrorCannotDeleteObject'
  | 'ErrorCannotUseFolderIdForItemId'
  | 'ErrorCannotUseItemIdForFolderId'
  | 'ErrorChangeKeyRequiredForWriteOperations'
  | 'ErrorDeleteDistinguishedFolder'
  | 'ErrorDuplicateUserIdsSpecified'
  | 'ErrorExceededSubscriptionCount'
  | 'ErrorExpiredSubscription'
  | 'ErrorFolderExists'
  | 'ErrorFolderNotFound'
  | 'ErrorImContactLimitReached'
  | 'ErrorImGroupDisplayNameAlreadyExists'
  | 'ErrorImGroupLimitReached'
  | 'ErrorImpersonateUserDenied'
  | 'ErrorImpersonationFailed'
  | 'ErrorIncorrectSchemaVersion'
  | 'ErrorIncorrectUpdatePropertyCount'
  | 'ErrorInternalServerError'
  | 'ErrorInternalServerTransientError'
  | 'ErrorInvalidArgument'
  | 'ErrorInvalidAttachmentId'
  | 'ErrorInvalidExtendedProperty'
  | 'ErrorInvalidExtendedPropertyValue'
  | 'ErrorInvalidFractionalPagingParameters'
  | 'ErrorInvalidId'
  | 'ErrorInvalidIdEmpty'
  | 'ErrorInvalidIdMalformed'
  | 'ErrorInvalidImContactId'
  | 'ErrorInvalidImDistributionGroupSmtpAddress'
  | 'ErrorInvalidImGroupId'
  | 'ErrorInvalidIndexedPagingParameters'
  | 'ErrorInvalidOperation'
  | 'ErrorInvalidPagingMaxRows'
  | 'ErrorInvalidPermissionSettings'
  | 'ErrorInvalidPropertyAppend'
  | 'ErrorInvalidPropertyDelete'
  | 'ErrorInvalidPropertySet'
  | 'ErrorInvalidPullSubscriptionId'
  | 'ErrorInvalidRestriction'
  | 'ErrorInvalidSubscription'
  | 'ErrorInvalidSubscriptionRequest'
  | 'ErrorInvalidSyncStateData'
  | 'ErrorInvalidUserInfo'
  | 'ErrorInvalidValueForProperty'
  | 'ErrorInvalidWatermark'
  | 'ErrorIrresolvableConflict'
  | 'ErrorItemNotFound'
  | 'ErrorMissedNotificationEvents'
  | 'ErrorMoveCopyFailed'
  | 'ErrorMoveDistinguishedFolder'
  | 'ErrorNameResolutionMultipleResults'
  | 'ErrorNameResolutionNoResults'
  | 'ErrorNonExistentMailbox'
  | 'ErrorObjectTypeChanged'
  | 'ErrorParentFolderNotFound'
  | 'ErrorQuotaExceeded'
  | 'ErrorRequestStreamTooBig'
  | 'ErrorRestrictionTooComplex'
  | 'ErrorSchemaValidation'
  | 'ErrorServerBusy'
  | 'ErrorSubscriptionNotFound'
  | 'ErrorToFolderNotFound'
  | 'ErrorUnsupportedPathForQuery'
  | 'ErrorUnsupportedPathForSortGroup'
  | 'ErrorUpdatePropertyMismatch';

export type ResponseClassType =
  | 'Success'
  | 'Warning'
  | 'Error';

export interface GetImListChangesResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The version of the list now. */
  Version?: number;
  /** Its stamp. */
  Stamp?: string;
  /** The whole list, where no delta can be given. */
  contactList?: ContactListType;
  /** The changes, which are none if the wait ran out. */
  contactDelta?: ContactDeltaType;
}

export interface ContactListType {
  /** One group. */
  group?: RoamingGroupType[];
  /** One contact. */
  contact?: RoamingContactType[];
  /** The version of the list. */
  deltaNum: number;
  /** Its migration state. */
  ucsMode: UcsModeType;
}

export interface RoamingGroupType {
  /** A small number that is stable and never reused. */
  id: number;
  /** Its name. Other Contacts is ~. */
  name: string;
  /** Any text. For Favorites and a distribution group, a groupExtension element. */
  externalURI?: string;
}

export interface RoamingContactType {
  /** A tagged contact has contactSettings with tag="true" in it. */
  contactExtension?: string;
  /** Its address, as first spelled. One with no scheme is a SIP address. */
  uri: string;
  /** Its name. */
  name?: string;
  /** The ids of its groups, with spaces between. */
  groups: string;
  /** Whether clients ask for its presence. */
  subscribed: boolean;
  /** Any text, such as a link to more about it. */
  externalURI?: string;
  /** The number that a phone contact shows. */
  phoneNumber?: string;
  /** The SIP address of a phone contact. */
  phoneSipAddress?: string;
}

export type UcsModeType =
  | 'disabled'
  | 'allowed'
  | 'migrated';

export interface ContactDeltaType {
  /** A group that is new. */
  addedGroup?: RoamingGroupType[];
  /** A group that has changed, in full. */
  modifiedGroup?: RoamingGroupType[];
  /** A contact that is new. */
  addedContact?: RoamingContactType[];
  /** A contact that has changed, in full. */
  modifiedContact?: RoamingContactType[];
  /** A group that is gone. */
  deletedGroup?: DeletedGroupType[];
  /** A contact that is gone. */
  deletedContact?: DeletedContactType[];
  /** The version that it leads to. */
  deltaNum: number;
  /** The version that it starts from. */
  prevDeltaNum: number;
  /** The migration state now. */
  ucsMode: UcsModeType;
}

export interface DeletedGroupType {
  /** Its id. */
  id: number;
}

export interface DeletedContactType {
  /** Its address. */
  uri: string;
}

export interface GetImContactDetailsRequestType {
  /** The contacts to return. Without it, all on the IM list. */
  ContactIds?: NonEmptyArrayOfBaseItemIdsType;
}

export interface NonEmptyArrayOfBaseItemIdsType {
  /** One id. */
  ItemId: ItemIdType[];
}

export interface ItemIdType {
  /** Opaque base64. It is stable and never reused. */
  Id: string;
  /** Changes when the item does. The IM operations ignore it in a request. */
  ChangeKey?: string;
}

export interface GetImContactDetailsResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** One contact. An id that is not on the IM list is left out. */
  Contact?: ImContactDetailsType[];
}

export interface ImContactDetailsType {
  /** Its id. */
  ContactId: ItemIdType;
  /** Absent unless the contact came from an XMPP roster. */
  XmppSubscription?: XmppSubscriptionType;
  /** Each of its extended properties, except those that are another name for a field. */
  ExtendedProperty?: ExtendedPropertyType[];
  /** The UID of its vCard, unless that is made from its id. */
  Uid?: string;
  /** The e-mail addresses for which Exchange has no field left. */
  MoreEmailAddresses?: ArrayOfStringsType;
  /** The IM addresses for which Exchange has no field left. */
  MoreImAddresses?: ArrayOfStringsType;
  /** The phone numbers for which Exchange has no field left. */
  MorePhoneNumbers?: ArrayOfStringsType;
  /** The lines of the vCard that it came from, in a form that is meant only for another store. */
  VCardLines?: ArrayOfStringsType;
}

export interface XmppSubscriptionType {
  /** The subscription of the user to the presence of the contact. */
  Outgoing: XmppOutgoingStateType;
  /** The subscription of the contact to the presence of the user. */
  Incoming: XmppIncomingStateType;
}

export type XmppOutgoingStateType =
  | 'none'
  | 'pending'
  | 'subscribed';

export type XmppIncomingStateType =
  | 'none'
  | 'pending'
  | 'preapproved'
  | 'subscribed';

export interface ExtendedPropertyType {
  /** The property. A reply writes a tag in lower-case hex, with no leading zeros. */
  ExtendedFieldURI: PathToExtendedFieldType;
  /** Its value. */
  Value?: string;
  /** Its values, if its type is an array. */
  Values?: NonEmptyArrayOfPropertyValuesType;
}

export interface PathToExtendedFieldType {
  /** The set, by name. */
  DistinguishedPropertySetId?: DistinguishedPropertySetType;
  /** The set, by GUID. */
  PropertySetId?: string;
  /** The tag. 0x3001 is the display name. */
  PropertyTag?: string;
  /** The name within the set. */
  PropertyName?: string;
  /** The number within the set. */
  PropertyId?: number;
  /** The data type. */
  PropertyType: MapiPropertyTypeType;
}

export type DistinguishedPropertySetType =
  | 'Address'
  | 'Appointment'
  | 'CalendarAssistant'
  | 'Common'
  | 'InternetHeaders'
  | 'Meeting'
  | 'PublicStrings'
  | 'Sharing'
  | 'Task'
  | 'UnifiedMessaging';

export type MapiPropertyTypeType =
  | 'ApplicationTime'
  | 'ApplicationTimeArray'
  | 'Binary'
  | 'BinaryArray'
  | 'Boolean'
  | 'CLSID'
  | 'CLSIDArray'
  | 'Currency'
  | 'CurrencyArray'
  | 'Double'
  | 'DoubleArray'
  | 'Error'
  | 'Float'
  | 'FloatArray'
  | 'Integer'
  | 'IntegerArray'
  | 'Long'
  | 'LongArray'
  | 'Null'
  | 'Object'
  | 'ObjectArray'
  | 'Short'
  | 'ShortArray'
  | 'String'
  | 'StringArray'
  | 'SystemTime'
  | 'SystemTimeArray';

export interface NonEmptyArrayOfPropertyValuesType {
  /** One value. */
  Value: string[];
}

export interface ArrayOfStringsType {
  /** One text. */
  String?: string[];
}

export interface UpdateImContactRequestType {
  /** The contact, by id. */
  ContactId?: ItemIdType;
  /** The contact, by address. */
  ImAddress?: string;
  /** Its name. */
  DisplayName?: string;
  /** Whether clients ask for its presence. */
  Subscribed?: boolean;
  /** Any text, up to 1,024 characters. */
  ExternalUri?: string;
  /** XML, sent as text, up to 4,096 characters. The tag follows its contactSettings. */
  ContactExtension?: string;
}

export interface UpdateImContactResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface UpdateImGroupRequestType {
  /** Other Contacts, or a group that AddImGroup made. */
  GroupId: ItemIdType;
  /** Any text, up to 1,024 characters. Empty clears it. */
  ExternalUri: string;
}

export interface UpdateImGroupResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface AddNewImContactToGroupRequestType {
  /** Such as bob@example.com, sip:bob@example.com or xmpp:bob@example.com. */
  ImAddress: string;
  /** The name to show, up to 256 characters. */
  DisplayName?: string;
  /** The group to join. Without it, a new contact goes to Other Contacts and a known one stays where it is. */
  GroupId?: ItemIdType;
}

export interface AddNewImContactToGroupResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The contact. Absent from a refusal. */
  Persona?: PersonaType;
}

export interface PersonaType {
  /** Its id, for GetPersona. The IM operations take the SourceId instead. */
  PersonaId: ItemIdType;
  /** Person or DistributionList. */
  PersonaType?: string;
  /** When it was added. */
  CreationTime?: string;
  /** Its notes. */
  Bodies?: ArrayOfBodyContentAttributedValuesType;
  /** Its name, or else its address. */
  DisplayName?: string;
  /** The name to show, given name first. */
  DisplayNameFirstLast?: string;
  /** The name to show, surname first. */
  DisplayNameLastFirst?: string;
  /** The name that it is filed under. */
  FileAs?: string;
  /** How that name is made. */
  FileAsId?: string;
  /** Such as Dr. */
  DisplayNamePrefix?: string;
  /** The given name. */
  GivenName?: string;
  /** The middle name. */
  MiddleName?: string;
  /** The surname. */
  Surname?: string;
  /** Such as Jr. */
  Generation?: string;
  /** The nickname. */
  Nickname?: string;
  /** The job title. */
  Title?: string;
  /** The department. */
  Department?: string;
  /** The company. */
  CompanyName?: string;
  /** The first e-mail address. */
  EmailAddress?: EmailAddressType;
  /** All e-mail addresses. */
  EmailAddresses?: ArrayOfEmailAddressesType;
  /** The first of the work, mobile and home numbers. */
  PhoneNumber?: PersonaPhoneNumberType;
  /** The IM address. A phone contact has none. */
  ImAddress?: string;
  /** The city of the home address. */
  HomeCity?: string;
  /** The city of the business address. */
  WorkCity?: string;
  /** Always the highest. */
  RelevanceScore?: number;
  /** Its sources. */
  Attributions?: ArrayOfPersonaAttributionsType;
  /** Its name, with the source. */
  DisplayNames?: ArrayOfStringAttributedValuesType;
  /** How it is filed, with the source. */
  FileAsIds?: ArrayOfStringAttributedValuesType;
  /** The given name, with the source. */
  GivenNames?: ArrayOfStringAttributedValuesType;
  /** The middle name, with the source. */
  MiddleNames?: ArrayOfStringAttributedValuesType;
  /** The surname, with the source. */
  Surnames?: ArrayOfStringAttributedValuesType;
  /** The nickname, with the source. */
  Nicknames?: ArrayOfStringAttributedValuesType;
  /** The work number. */
  BusinessPhoneNumbers?: ArrayOfPhoneNumberAttributedValuesType;
  /** The second work number. */
  BusinessPhoneNumbers2?: ArrayOfPhoneNumberAttributedValuesType;
  /** The home number. */
  HomePhones?: ArrayOfPhoneNumberAttributedValuesType;
  /** The second home number. */
  HomePhones2?: ArrayOfPhoneNumberAttributedValuesType;
  /** The mobile number. */
  MobilePhones?: ArrayOfPhoneNumberAttributedValuesType;
  /** The number of the assistant. */
  AssistantPhoneNumbers?: ArrayOfPhoneNumberAttributedValuesType;
  /** The number to call back. */
  CallbackPhones?: ArrayOfPhoneNumberAttributedValuesType;
  /** The car phone. */
  CarPhones?: ArrayOfPhoneNumberAttributedValuesType;
  /** The fax at home. */
  HomeFaxes?: ArrayOfPhoneNumberAttributedValuesType;
  /** The switchboard. */
  OrganizationMainPhones?: ArrayOfPhoneNumberAttributedValuesType;
  /** Another fax. */
  OtherFaxes?: ArrayOfPhoneNumberAttributedValuesType;
  /** Another number, such as that of a phone contact. */
  OtherTelephones?: ArrayOfPhoneNumberAttributedValuesType;
  /** The numbers for which a contact has no field left. */
  OtherPhones2?: ArrayOfPhoneNumberAttributedValuesType;
  /** The pager. */
  Pagers?: ArrayOfPhoneNumberAttributedValuesType;
  /** The radio phone. */
  RadioPhones?: ArrayOfPhoneNumberAttributedValuesType;
  /** The telex. */
  TelexNumbers?: ArrayOfPhoneNumberAttributedValuesType;
  /** The text telephone. */
  TTYTDDPhoneNumbers?: ArrayOfPhoneNumberAttributedValuesType;
  /** The fax at work. */
  WorkFaxes?: ArrayOfPhoneNumberAttributedValuesType;
  /** The first e-mail address. */
  Emails1?: ArrayOfEmailAddressAttributedValuesType;
  /** The second. */
  Emails2?: ArrayOfEmailAddressAttributedValuesType;
  /** The third. */
  Emails3?: ArrayOfEmailAddressAttributedValuesType;
  /** The web page. */
  BusinessHomePages?: ArrayOfStringAttributedValuesType;
  /** The office. */
  OfficeLocations?: ArrayOfStringAttributedValuesType;
  /** Its IM address, with the source. */
  ImAddresses?: ArrayOfStringAttributedValuesType;
  /** The second IM address. */
  ImAddresses2?: ArrayOfStringAttributedValuesType;
  /** The third. */
  ImAddresses3?: ArrayOfStringAttributedValuesType;
  /** The business address. */
  BusinessAddresses?: ArrayOfPostalAddressAttributedValuesType;
  /** The home address. */
  HomeAddresses?: ArrayOfPostalAddressAttributedValuesType;
  /** Another address. */
  OtherAddresses?: ArrayOfPostalAddressAttributedValuesType;
  /** The job title, with the source. */
  Titles?: ArrayOfStringAttributedValuesType;
  /** The department, with the source. */
  Departments?: ArrayOfStringAttributedValuesType;
  /** The company, with the source. */
  CompanyNames?: ArrayOfStringAttributedValuesType;
  /** The manager. */
  Managers?: ArrayOfStringAttributedValuesType;
  /** The assistant. */
  AssistantNames?: ArrayOfStringAttributedValuesType;
  /** The profession. */
  Professions?: ArrayOfStringAttributedValuesType;
  /** The spouse. */
  SpouseNames?: ArrayOfStringAttributedValuesType;
  /** The wedding day. */
  WeddingAnniversaries?: ArrayOfStringAttributedValuesType;
  /** The birthday. */
  Birthdays?: ArrayOfStringAttributedValuesType;
  /** Those that were asked for. */
  ExtendedProperties?: ArrayOfExtendedPropertyAttributedValueType;
}

export interface ArrayOfBodyContentAttributedValuesType {
  /** One value. */
  BodyContentAttributedValue?: BodyContentAttributedValueType[];
}

export interface BodyContentAttributedValueType {
  /** The value. */
  Value: BodyContentType;
  /** The sources that hold it. */
  Attributions: ArrayOfValueAttributionsType;
}

export interface BodyContentType {
  /** The notes. */
  Value: string;
  /** How they are written. */
  BodyType: BodyTypeType;
}

export type BodyTypeType =
  | 'HTML'
  | 'Text';

export interface ArrayOfValueAttributionsType {
  /** The Id of a source. */
  Attribution: string[];
}

export interface EmailAddressType {
  /** The display name. */
  Name?: string;
  /** The address. */
  EmailAddress?: string;
  /** SMTP, as a rule. */
  RoutingType?: string;
  /** What the address stands for. */
  MailboxType?: MailboxTypeType;
  /** The contact or group, if it is in the mailbox. */
  ItemId?: ItemIdType;
  /** Ignored. */
  OriginalDisplayName?: string;
}

export type MailboxTypeType =
  | 'Unknown'
  | 'OneOff'
  | 'Mailbox'
  | 'PublicDL'
  | 'PrivateDL'
  | 'Contact'
  | 'PublicFolder'
  | 'GroupMailbox'
  | 'ImplicitContact';

export interface ArrayOfEmailAddressesType {
  /** One address. */
  Address?: EmailAddressType[];
}

export interface PersonaPhoneNumberType {
  /** The number, as it was given. */
  Number: string;
  /** Its kind, such as Other. */
  Type: string;
}

export interface ArrayOfPersonaAttributionsType {
  /** One source. */
  Attribution: PersonaAttributionType[];
}

export interface PersonaAttributionType {
  /** What the values of the persona call this source. */
  Id: string;
  /** The id of the contact: pass it as ContactId. */
  SourceId: ItemIdType;
  /** The name of the source. */
  DisplayName: string;
  /** Whether a mail program may edit the contact. */
  IsWritable?: boolean;
  /** True for a contact on the IM list. */
  IsQuickContact?: boolean;
  /** Whether clients should hide the contact. */
  IsHidden?: boolean;
}

export interface ArrayOfStringAttributedValuesType {
  /** One value. */
  StringAttributedValue?: StringAttributedValueType[];
}

export interface StringAttributedValueType {
  /** The value. */
  Value: string;
  /** The sources that hold it. */
  Attributions: ArrayOfValueAttributionsType;
}

export interface ArrayOfPhoneNumberAttributedValuesType {
  /** One value. */
  PhoneNumberAttributedValue?: PhoneNumberAttributedValueType[];
}

export interface PhoneNumberAttributedValueType {
  /** The value. */
  Value: PersonaPhoneNumberType;
  /** The sources that hold it. */
  Attributions: ArrayOfValueAttributionsType;
}

export interface ArrayOfEmailAddressAttributedValuesType {
  /** One value. */
  EmailAddressAttributedValue?: EmailAddressAttributedValueType[];
}

export interface EmailAddressAttributedValueType {
  /** The value. */
  Value: EmailAddressType;
  /** The sources that hold it. */
  Attributions: ArrayOfValueAttributionsType;
}

export interface ArrayOfPostalAddressAttributedValuesType {
  /** One value. */
  PostalAddressAttributedValue?: PostalAddressAttributedValueType[];
}

export interface PostalAddressAttributedValueType {
  /** The value. */
  Value: PersonaPostalAddressType;
  /** The sources that hold it. */
  Attributions: ArrayOfValueAttributionsType;
}

export interface PersonaPostalAddressType {
  /** The street. */
  Street?: string;
  /** The city. */
  City?: string;
  /** The state or province. */
  State?: string;
  /** The country. */
  Country?: string;
  /** The postal code. */
  PostalCode?: string;
  /** Home, Business or Other. */
  Type?: string;
}

export interface ArrayOfExtendedPropertyAttributedValueType {
  /** One value. */
  ExtendedPropertyAttributedValue?: ExtendedPropertyAttributedValueType[];
}

export interface ExtendedPropertyAttributedValueType {
  /** The value. */
  Value: ExtendedPropertyType;
  /** The sources that hold it. */
  Attributions: ArrayOfValueAttributionsType;
}

export interface AddNewTelUriContactToGroupRequestType {
  /** Such as tel:+1-425-555-0100. Visual separators do not tell contacts apart. */
  TelUriAddress: string;
  /** The SIP address of the person whom the number reaches. */
  ImContactSipUriAddress: string;
  /** The number to show. */
  ImTelephoneNumber: string;
  /** The group to join. Without it, a new contact goes to Other Contacts and a known one stays where it is. */
  GroupId?: ItemIdType;
}

export interface AddNewTelUriContactToGroupResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The contact. Absent from a refusal. */
  Persona?: PersonaType;
}

export interface AddImContactToGroupRequestType {
  /** The contact. */
  ContactId: ItemIdType;
  /** The group to join. Without it, a new contact goes to Other Contacts and a known one stays where it is. */
  GroupId?: ItemIdType;
}

export interface AddImContactToGroupResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface RemoveImContactFromGroupRequestType {
  /** The contact. */
  ContactId: ItemIdType;
  /** The group to leave. */
  GroupId: ItemIdType;
}

export interface RemoveImContactFromGroupResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface RemoveContactFromImListRequestType {
  /** The contact. */
  ContactId: ItemIdType;
}

export interface RemoveContactFromImListResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface TagImContactRequestType {
  /** The contact to tag. */
  ContactId: ItemIdType;
}

export interface TagImContactResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface UntagImContactRequestType {
  /** The contact to untag. */
  ContactId: ItemIdType;
}

export interface UntagImContactResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface AddImGroupRequestType {
  /** A name that no other group has, up to 256 characters. */
  DisplayName: string;
}

export interface AddImGroupResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The group. Absent from a refusal. */
  ImGroup?: ImGroupType;
}

export interface ImGroupType {
  /** Its name. A built-in group is named in the culture of the call. */
  DisplayName: string;
  /** IPM.DistList.MOC. and then OtherContacts, Favorites, Tagged, UserGroup or DG. */
  GroupType: string;
  /** The id of the group: pass it as GroupId. */
  ExchangeStoreId?: ItemIdType;
  /** The contact ids of its members. Absent when it has none. */
  MemberCorrelationKey?: NonEmptyArrayOfItemIdsType;
  /** Those asked for that the group has. */
  ExtendedProperties?: NonEmptyArrayOfExtendedPropertyType;
  /** The address of a distribution group. */
  SmtpAddress?: string;
}

export interface NonEmptyArrayOfItemIdsType {
  /** One id. */
  ItemId: ItemIdType[];
}

export interface NonEmptyArrayOfExtendedPropertyType {
  /** One property. */
  ExtendedProperty: ExtendedPropertyType[];
}

export interface SetImGroupRequestType {
  /** The group. */
  GroupId: ItemIdType;
  /** A name that no other group has, up to 256 characters. */
  NewDisplayName: string;
}

export interface SetImGroupResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface RemoveImGroupRequestType {
  /** The group. */
  GroupId: ItemIdType;
}

export interface RemoveImGroupResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface AddDistributionGroupToImListRequestType {
  /** The address of the mailing list. */
  SmtpAddress: string;
  /** The name to show. Without it, the name in the directory, or else the address. */
  DisplayName?: string;
}

export interface AddDistributionGroupToImListResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The group. Absent from a refusal. */
  ImGroup?: ImGroupType;
}

export interface RemoveDistributionGroupFromImListRequestType {
  /** The distribution group. */
  GroupId: ItemIdType;
}

export interface RemoveDistributionGroupFromImListResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface GetImItemListRequestType {
  /** Extended properties to return with each item. */
  ExtendedProperties?: NonEmptyArrayOfExtendedFieldURIs;
}

export interface NonEmptyArrayOfExtendedFieldURIs {
  /** One property. An item that lacks it leaves it out. */
  ExtendedProperty: PathToExtendedFieldType[];
}

export interface GetImItemListResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The groups and personas. Absent from a refusal. */
  ImItemList?: ImItemListType;
}

export interface ImItemListType {
  /** The built-in groups, then the added ones, oldest first. */
  Groups?: ArrayOfImGroupType;
  /** The contacts, sorted by name in the culture of the call. */
  Personas?: ArrayOfPeopleType;
}

export interface ArrayOfImGroupType {
  /** One group. */
  ImGroup?: ImGroupType[];
}

export interface ArrayOfPeopleType {
  /** One persona. */
  Persona?: PersonaType[];
}

export interface GetImItemsRequestType {
  /** The contacts to return. */
  ContactIds?: NonEmptyArrayOfBaseItemIdsType;
  /** The groups to return. */
  GroupIds?: NonEmptyArrayOfBaseItemIdsType;
  /** Extended properties to return with each item. */
  ExtendedProperties?: NonEmptyArrayOfExtendedFieldURIs;
}

export interface GetImItemsResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The groups and personas. Absent from a refusal. */
  ImItemList?: ImItemListType;
}

export interface SetImListMigrationCompletedRequestType {
  /** True once this store holds the list. */
  ImListMigrationCompleted: boolean;
}

export interface SetImListMigrationCompletedResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface FindPeopleRequestType {
  /** The fields wanted. */
  PersonaShape?: PersonaResponseShapeType;
  /** The page. */
  IndexedPageItemView: IndexedPageViewType;
  /** A condition. */
  Restriction?: RestrictionType;
  /** A further condition. */
  AggregationRestriction?: RestrictionType;
  /** The order. By display name unless given. */
  SortOrder?: NonEmptyArrayOfFieldOrdersType;
  /** A folder, or directory. The whole mailbox unless given. */
  ParentFolderId?: TargetFolderIdType;
  /** Each word must start a word of a name, an address or the place of work. A keyword, as in surname:Doe, names one field. */
  QueryString?: string;
  /** Ignored. */
  SearchPeopleSuggestionIndex?: boolean;
  /** Not served: refused by name. */
  TopicQueryString?: string;
  /** Not served: refused by name. */
  Context?: string;
  /** Not served: refused by name. */
  QuerySources?: string;
  /** Ignored. Exchange's schema lacks it, but exchangelib sends it. */
  Traversal?: ItemQueryTraversalType;
}

export interface PersonaResponseShapeType {
  /** The fields to start from. */
  BaseShape: DefaultShapeNamesType;
  /** Further fields. Those that we lack are left out. */
  AdditionalProperties?: NonEmptyArrayOfPathsToElementType;
}

export type DefaultShapeNamesType =
  | 'IdOnly'
  | 'Default'
  | 'AllProperties'
  | 'PcxPeopleSearch';

export interface NonEmptyArrayOfPathsToElementType {
  /** A field. */
  FieldURI?: PathToUnindexedFieldType[];
  /** One entry of a field. */
  IndexedFieldURI?: PathToIndexedFieldType[];
  /** An extended property. */
  ExtendedFieldURI?: PathToExtendedFieldType[];
}

export interface PathToUnindexedFieldType {
  /** Such as contacts:Surname. */
  FieldURI: string;
}

export interface PathToIndexedFieldType {
  /** The field. */
  FieldURI: DictionaryURIType;
  /** The key of the entry, such as MobilePhone. */
  FieldIndex: string;
}

export type DictionaryURIType =
  | 'contacts:EmailAddress'
  | 'contacts:ImAddress'
  | 'contacts:PhoneNumber'
  | 'contacts:PhysicalAddress:Street'
  | 'contacts:PhysicalAddress:City'
  | 'contacts:PhysicalAddress:State'
  | 'contacts:PhysicalAddress:CountryOrRegion'
  | 'contacts:PhysicalAddress:PostalCode'
  | 'distributionlist:Members:Member'
  | 'item:InternetMessageHeader';

export interface IndexedPageViewType {
  /** The size of the page. No page has more than 1,000. */
  MaxEntriesReturned?: number;
  /** How many to pass over. */
  Offset: number;
  /** The end to count from. */
  BasePoint: IndexBasePointType;
}

export type IndexBasePointType =
  | 'Beginning'
  | 'End';

export interface RestrictionType {
  /** All of its parts hold. */
  And?: MultipleOperandBooleanExpressionType;
  /** One of its parts holds. */
  Or?: MultipleOperandBooleanExpressionType;
  /** Its part does not hold. */
  Not?: RestrictionType;
  /** The field has a value. */
  Exists?: ExistsType;
  /** The field holds a text. */
  Contains?: ContainsExpressionType;
  /** Compares a field, ignoring case and accents. */
  IsEqualTo?: TwoOperandExpressionType;
  /** Compares a field, ignoring case and accents. */
  IsNotEqualTo?: TwoOperandExpressionType;
  /** Compares a field, ignoring case and accents. */
  IsGreaterThan?: TwoOperandExpressionType;
  /** Compares a field, ignoring case and accents. */
  IsGreaterThanOrEqualTo?: TwoOperandExpressionType;
  /** Compares a field, ignoring case and accents. */
  IsLessThan?: TwoOperandExpressionType;
  /** Compares a field, ignoring case and accents. */
  IsLessThanOrEqualTo?: TwoOperandExpressionType;
  /** Not served: refused by name. */
  Excludes?: string;
  /** Not served: refused by name. */
  Near?: string;
}

export type SearchExpressionType = Record<string, never>;

export interface MultipleOperandBooleanExpressionType {
  /** All of its parts hold. */
  And?: MultipleOperandBooleanExpressionType[];
  /** One of its parts holds. */
  Or?: MultipleOperandBooleanExpressionType[];
  /** Its part does not hold. */
  Not?: RestrictionType[];
  /** The field has a value. */
  Exists?: ExistsType[];
  /** The field holds a text. */
  Contains?: ContainsExpressionType[];
  /** Compares a field, ignoring case and accents. */
  IsEqualTo?: TwoOperandExpressionType[];
  /** Compares a field, ignoring case and accents. */
  IsNotEqualTo?: TwoOperandExpressionType[];
  /** Compares a field, ignoring case and accents. */
  IsGreaterThan?: TwoOperandExpressionType[];
  /** Compares a field, ignoring case and accents. */
  IsGreaterThanOrEqualTo?: TwoOperandExpressionType[];
  /** Compares a field, ignoring case and accents. */
  IsLessThan?: TwoOperandExpressionType[];
  /** Compares a field, ignoring case and accents. */
  IsLessThanOrEqualTo?: TwoOperandExpressionType[];
  /** Not served: refused by name. */
  Excludes?: string[];
  /** Not served: refused by name. */
  Near?: string[];
}

export interface ExistsType {
  /** A field. */
  FieldURI?: PathToUnindexedFieldType;
  /** One entry of a field. */
  IndexedFieldURI?: PathToIndexedFieldType;
  /** An extended property. */
  ExtendedFieldURI?: PathToExtendedFieldType;
}

export interface ContainsExpressionType {
  /** A field. */
  FieldURI?: PathToUnindexedFieldType;
  /** One entry of a field. */
  IndexedFieldURI?: PathToIndexedFieldType;
  /** An extended property. */
  ExtendedFieldURI?: PathToExtendedFieldType;
  /** The text. */
  Constant: ConstantValueType;
  /** Substring unless given. */
  ContainmentMode?: ContainmentModeType;
  /** Case and accents are ignored unless this is given. */
  ContainmentComparison?: ContainmentComparisonType;
}

export interface ConstantValueType {
  /** The value. */
  Value: string;
}

export type ContainmentModeType =
  | 'FullString'
  | 'Prefixed'
  | 'Substring'
  | 'PrefixOnWords'
  | 'ExactPhrase';

export type ContainmentComparisonType =
  | 'Exact'
  | 'IgnoreCase'
  | 'IgnoreNonSpacingCharacters'
  | 'Loose'
  | 'IgnoreCaseAndNonSpacingCharacters'
  | 'LooseAndIgnoreCase'
  | 'LooseAndIgnoreNonSpace'
  | 'LooseAndIgnoreCaseAndIgnoreNonSpace';

export interface TwoOperandExpressionType {
  /** A field. */
  FieldURI?: PathToUnindexedFieldType;
  /** One entry of a field. */
  IndexedFieldURI?: PathToIndexedFieldType;
  /** An extended property. */
  ExtendedFieldURI?: PathToExtendedFieldType;
  /** The value. */
  FieldURIOrConstant: FieldURIOrConstantType;
}

export interface FieldURIOrConstantType {
  /** Not served: refused by name. */
  FieldURI?: PathToUnindexedFieldType;
  /** Not served: refused by name. */
  IndexedFieldURI?: PathToIndexedFieldType;
  /** Not served: refused by name. */
  ExtendedFieldURI?: PathToExtendedFieldType;
  /** A value. */
  Constant?: ConstantValueType;
}

export interface NonEmptyArrayOfFieldOrdersType {
  /** One field. The first counts most. */
  FieldOrder: FieldOrderType[];
}

export interface FieldOrderType {
  /** A field. */
  FieldURI?: PathToUnindexedFieldType;
  /** One entry of a field. */
  IndexedFieldURI?: PathToIndexedFieldType;
  /** An extended property. */
  ExtendedFieldURI?: PathToExtendedFieldType;
  /** The direction. */
  Order: SortDirectionType;
}

export type SortDirectionType =
  | 'Ascending'
  | 'Descending';

export interface TargetFolderIdType {
  /** A folder, by its id. */
  FolderId?: FolderIdType;
  /** A folder, by its well-known name. */
  DistinguishedFolderId?: DistinguishedFolderIdType;
  /** Not served: refused by name. */
  AddressListId?: string;
}

export interface FolderIdType {
  /** Opaque base64. */
  Id: string;
  /** Ignored in a request. */
  ChangeKey?: string;
}

export interface DistinguishedFolderIdType {
  /** If given, it must be the mailbox that the call acts on. */
  Mailbox?: EmailAddressType;
  /** Its name. */
  Id: DistinguishedFolderIdNameType;
  /** Ignored. */
  ChangeKey?: string;
}

export type DistinguishedFolderIdNameType =
  | 'adminauditlogs'
  | 'alltaggeditems'
  | 'archive'
  | 'archivedeleteditems'
  | 'archiveinbox'
  | 'archivemsgfolderroot'
  | 'archiverecoverableitemsdeletions'
  | 'archiverecoverableitemsdiscoveryholds'
  | 'archiverecoverableitemspurges'
  | 'archiverecoverableitemsroot'
  | 'archiverecoverableitemsversions'
  | 'archiveroot'
  | 'calendar'
  | 'conflicts'
  | 'contacts'
  | 'conversationhistory'
  | 'deleteditems'
  | 'directory'
  | 'drafts'
  | 'externalcontacts'
  | 'favorites'
  | 'imcontactlist'
  | 'important'
  | 'inbox'
  | 'journal'
  | 'junkemail'
  | 'localfailures'
  | 'mecontact'
  | 'msgfolderroot'
  | 'mycontacts'
  | 'notes'
  | 'onedriverecylebin'
  | 'onedriveroot'
  | 'onedrivesystem'
  | 'onedrivevolume'
  | 'orionnotes'
  | 'outbox'
  | 'peopleconnect'
  | 'personmetadata'
  | 'publicfoldersroot'
  | 'quickcontacts'
  | 'recipientcache'
  | 'recoverableitemsdeletions'
  | 'recoverableitemsdiscoveryholds'
  | 'recoverableitemspurges'
  | 'recoverableitemsroot'
  | 'recoverableitemsversions'
  | 'root'
  | 'scheduled'
  | 'searchfolders'
  | 'sentitems'
  | 'serverfailures'
  | 'starred'
  | 'syncissues'
  | 'tagitems'
  | 'tasks'
  | 'teamchat'
  | 'teamchathistory'
  | 'teamspaceactivity'
  | 'teamspacemessaging'
  | 'teamspaceworkitems'
  | 'todosearch'
  | 'voicemail'
  | 'yammerfeeds'
  | 'yammerinbound'
  | 'yammeroutbound'
  | 'yammerroot';

export type ItemQueryTraversalType =
  | 'Shallow'
  | 'SoftDeleted'
  | 'Associated';

export interface FindPeopleResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The page. */
  People?: ArrayOfPeopleType;
  /** How many match, on all pages. */
  TotalNumberOfPeopleInView?: number;
  /** Always 0. */
  FirstMatchingRowIndex?: number;
  /** The position of the first on this page. */
  FirstLoadedRowIndex?: number;
}

export interface GetPersonaRequestType {
  /** The persona. */
  PersonaId?: ItemIdType;
  /** In place of the id. The directory is searched first. */
  EmailAddress?: EmailAddressType;
  /** Not served: refused by name. */
  ParentFolderId?: string;
  /** Not served: refused by name. */
  ItemLinkId?: string;
  /** Extended properties to return too. */
  AdditionalProperties?: NonEmptyArrayOfPathsToElementType;
}

export interface GetPersonaResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The persona. Absent in a refusal. */
  Persona?: PersonaType;
}

export interface ResolveNamesRequestType {
  /** The folders to search. All contacts unless given. */
  ParentFolderIds?: NonEmptyArrayOfBaseFolderIdsType;
  /** The start of a name or address. exchangelib sends several. */
  UnresolvedEntry: string[];
  /** Whether to return each as a contact too. */
  ReturnFullContactData: boolean;
  /** The directory and then the contacts, unless given. */
  SearchScope?: ResolveNamesSearchScopeType;
  /** Ignored. */
  ContactDataShape?: DefaultShapeNamesType;
}

export interface NonEmptyArrayOfBaseFolderIdsType {
  /** A folder, by its id. */
  FolderId?: FolderIdType[];
  /** A folder, by its well-known name. */
  DistinguishedFolderId?: DistinguishedFolderIdType[];
}

export type ResolveNamesSearchScopeType =
  | 'ActiveDirectory'
  | 'ActiveDirectoryContacts'
  | 'Contacts'
  | 'ContactsActiveDirectory';

export interface ResolveNamesResponseType {
  /** The results. */
  ResponseMessages: ArrayOfResolveNamesResponseMessagesType;
}

export interface ArrayOfResolveNamesResponseMessagesType {
  /** The result for one name, in the order of the request. */
  ResolveNamesResponseMessage: ResolveNamesResponseMessageType[];
}

export interface ResolveNamesResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The candidates. */
  ResolutionSet?: ArrayOfResolutionType;
}

export interface ArrayOfResolutionType {
  /** One candidate. */
  Resolution?: ResolutionType[];
  /** False if more follow. */
  IncludesLastItemInRange?: boolean;
  /** How many there are, on all pages. */
  TotalItemsInView?: number;
}

export interface ResolutionType {
  /** The name and address. */
  Mailbox: EmailAddressType;
  /** All fields, if they were asked for. */
  Contact?: ContactItemType;
}

export interface ItemType {
  /** The item as a vCard, which GetItem gives on request. Read-only. */
  MimeContent?: MimeContentType;
  /** Its id. Read-only. */
  ItemId?: ItemIdType;
  /** Its folder. Read-only. */
  ParentFolderId?: FolderIdType;
  /** IPM.Contact or a class below it, or the type of a group. */
  ItemClass?: string;
  /** The display name, unless it has been set. */
  Subject?: string;
  /** How private it is. */
  Sensitivity?: SensitivityChoicesType;
  /** Its notes. */
  Body?: BodyType;
  /** Its photo, without the content. CreateItem takes it with the content. */
  Attachments?: NonEmptyArrayOfAttachmentsType;
  /** When it was added. Read-only. */
  DateTimeReceived?: string;
  /** Its categories, which are not the groups of the IM list. */
  Categories?: ArrayOfStringsType;
  /** How important it is. */
  Importance?: ImportanceChoicesType;
  /** Not served: refused by name. */
  InReplyTo?: string;
  /** When it was added. Read-only. */
  DateTimeCreated?: string;
  /** When its reminder is due. No reminder is ever sent. */
  ReminderDueBy?: string;
  /** Whether it has a reminder. */
  ReminderIsSet?: boolean;
  /** How early the reminder is. */
  ReminderMinutesBeforeStart?: number;
  /** Whether it has a photo. Read-only. */
  HasAttachments?: boolean;
  /** An extended property. */
  ExtendedProperty?: ExtendedPropertyType[];
  /** Its language. */
  Culture?: string;
  /** When it last changed. Read-only. */
  LastModifiedTime?: string;
  /** Not served: refused by name. */
  Flag?: string;
  /** Not served: refused by name. */
  PolicyTag?: string;
  /** Not served: refused by name. */
  ArchiveTag?: string;
}

export interface MimeContentType {
  /** The content of the element. */
  $value: string;
  /** Always UTF-8. */
  CharacterSet?: string;
}

export type SensitivityChoicesType =
  | 'Normal'
  | 'Personal'
  | 'Private'
  | 'Confidential';

export interface BodyType {
  /** The content of the element. */
  $value: string;
  /** How they are written. */
  BodyType: BodyTypeType;
  /** Ignored. */
  IsTruncated?: boolean;
}

export interface NonEmptyArrayOfAttachmentsType {
  /** A contact's photo. */
  FileAttachment?: FileAttachmentType[];
  /** Not served: refused by name. */
  ItemAttachment?: string[];
  /** Not served: refused by name. */
  ReferenceAttachment?: string[];
}

export interface FileAttachmentType {
  /** Its id. Ignored in a write. */
  AttachmentId?: AttachmentIdType;
  /** ContactPicture.jpg, unless another is given. */
  Name?: string;
  /** Told from its first bytes, unless it is given. */
  ContentType?: string;
  /** Kept as given. */
  ContentId?: string;
  /** Kept as given. */
  ContentLocation?: string;
  /** In bytes. Ignored in a write. */
  Size?: number;
  /** That of its contact. Ignored in a write. */
  LastModifiedTime?: string;
  /** Always false. Ignored in a write. */
  IsInline?: boolean;
  /** Must be true. */
  IsContactPhoto?: boolean;
  /** Up to 5 MiB. */
  Content?: string;
}

export interface RequestAttachmentIdType {
  /** The id. It changes with the photo. */
  Id: string;
}

export interface AttachmentIdType {
  /** The id. It changes with the photo. */
  Id: string;
  /** The id of the item. */
  RootItemId?: string;
  /** The item's new ChangeKey. */
  RootItemChangeKey?: string;
}

export type ImportanceChoicesType =
  | 'Low'
  | 'Normal'
  | 'High';

export interface ContactItemType {
  /** The item as a vCard, which GetItem gives on request. Read-only. */
  MimeContent?: MimeContentType;
  /** Its id. Read-only. */
  ItemId?: ItemIdType;
  /** Its folder. Read-only. */
  ParentFolderId?: FolderIdType;
  /** IPM.Contact or a class below it, or the type of a group. */
  ItemClass?: string;
  /** The display name, unless it has been set. */
  Subject?: string;
  /** How private it is. */
  Sensitivity?: SensitivityChoicesType;
  /** Its notes. */
  Body?: BodyType;
  /** Its photo, without the content. CreateItem takes it with the content. */
  Attachments?: NonEmptyArrayOfAttachmentsType;
  /** When it was added. Read-only. */
  DateTimeReceived?: string;
  /** Its categories, which are not the groups of the IM list. */
  Categories?: ArrayOfStringsType;
  /** How important it is. */
  Importance?: ImportanceChoicesType;
  /** Not served: refused by name. */
  InReplyTo?: string;
  /** When it was added. Read-only. */
  DateTimeCreated?: string;
  /** When its reminder is due. No reminder is ever sent. */
  ReminderDueBy?: string;
  /** Whether it has a reminder. */
  ReminderIsSet?: boolean;
  /** How early the reminder is. */
  ReminderMinutesBeforeStart?: number;
  /** Whether it has a photo. Read-only. */
  HasAttachments?: boolean;
  /** An extended property. */
  ExtendedProperty?: ExtendedPropertyType[];
  /** Its language. */
  Culture?: string;
  /** When it last changed. Read-only. */
  LastModifiedTime?: string;
  /** Not served: refused by name. */
  Flag?: string;
  /** Not served: refused by name. */
  PolicyTag?: string;
  /** Not served: refused by name. */
  ArchiveTag?: string;
  /** The name that it is filed under. */
  FileAs?: string;
  /** How that name is made. */
  FileAsMapping?: FileAsMappingType;
  /** Its name, on the IM list too. Made from the other names unless it is given. */
  DisplayName?: string;
  /** The given name. */
  GivenName?: string;
  /** The initials. */
  Initials?: string;
  /** The middle name. */
  MiddleName?: string;
  /** The nickname. */
  Nickname?: string;
  /** All parts of the name. Read-only. */
  CompleteName?: CompleteNameType;
  /** The company. */
  CompanyName?: string;
  /** Up to three e-mail addresses. */
  EmailAddresses?: EmailAddressDictionaryType;
  /** The e-mail addresses from a Microsoft account. */
  AbchEmailAddresses?: AbchEmailAddressDictionaryType;
  /** Postal addresses. */
  PhysicalAddresses?: PhysicalAddressDictionaryType;
  /** Phone numbers. */
  PhoneNumbers?: PhoneNumberDictionaryType;
  /** The assistant. */
  AssistantName?: string;
  /** The birthday, kept in UTC. */
  Birthday?: string;
  /** The web page. */
  BusinessHomePage?: string;
  /** The names of children. */
  Children?: ArrayOfStringsType;
  /** Further companies. */
  Companies?: ArrayOfStringsType;
  /** Where it is from. A write may carry it, and does not change it. */
  ContactSource?: ContactSourceType;
  /** The department. */
  Department?: string;
  /** Such as Jr. */
  Generation?: string;
  /** Up to three IM addresses. The first is its address on the IM list. */
  ImAddresses?: ImAddressDictionaryType;
  /** The job title. */
  JobTitle?: string;
  /** The manager. */
  Manager?: string;
  /** Free text. */
  Mileage?: string;
  /** The office. */
  OfficeLocation?: string;
  /** Which address is for letters. */
  PostalAddressIndex?: PhysicalAddressIndexType;
  /** The profession. */
  Profession?: string;
  /** The spouse. */
  SpouseName?: string;
  /** The surname. */
  Surname?: string;
  /** The wedding day, kept in UTC. */
  WeddingAnniversary?: string;
  /** Whether it has a photo. Read-only. */
  HasPicture?: boolean;
  /** How the whole name sounds. */
  PhoneticFullName?: string;
  /** How the given name sounds. */
  PhoneticFirstName?: string;
  /** How the surname sounds. */
  PhoneticLastName?: string;
  /** Read-only, and always absent: Exchange has it only for entries of its directory. */
  Alias?: string;
  /** Read-only, and always absent: Exchange has it only for entries of its directory. */
  Notes?: string;
  /** Read-only, and always absent: Exchange has it only for entries of its directory. */
  Photo?: string;
  /** Its S/MIME certificates, kept as they are given. */
  UserSMIMECertificate?: ArrayOfBinaryType;
  /** Its X.509 certificates, kept as they are given. */
  MSExchangeCertificate?: ArrayOfBinaryType;
  /** Read-only, and always absent: Exchange has it only for entries of its directory. */
  DirectoryId?: string;
  /** Read-only, and always absent: Exchange has it only for entries of its directory. */
  ManagerMailbox?: string;
  /** Read-only, and always absent: Exchange has it only for entries of its directory. */
  DirectReports?: string;
  /** The name of the account that it came from. */
  AccountName?: string;
  /** Whether updates from that account are turned off. */
  IsAutoUpdateDisabled?: boolean;
  /** Whether it can be reached by Messenger. */
  IsMessengerEnabled?: boolean;
  /** A comment, apart from the notes. */
  Comment?: string;
  /** A short id from a Microsoft account. */
  ContactShortId?: number;
  /** Its type in a Microsoft account. */
  ContactType?: string;
  /** The gender. */
  Gender?: string;
  /** Whether a client should hide it. */
  IsHidden?: boolean;
  /** Its id in another system. */
  ObjectId?: string;
  /** Its Passport id. */
  PassportId?: string;
  /** A mark from a Microsoft account. Only Sensitivity hides a contact in a shared book. */
  IsPrivate?: boolean;
  /** The id of its source. */
  SourceId?: string;
  /** How far it is trusted. */
  TrustLevel?: number;
  /** Who or what created it. */
  CreatedBy?: string;
  /** Further web addresses. */
  Urls?: ContactUrlDictionaryType;
  /** The id of its Microsoft account. */
  Cid?: string;
  /** Its Skype certificate. */
  SkypeAuthCertificate?: string;
  /** Its Skype context. */
  SkypeContext?: string;
  /** Its Skype name. */
  SkypeId?: string;
  /** Its relationship in Skype. */
  SkypeRelationship?: string;
  /** How the nickname sounds. */
  YomiNickname?: string;
  /** Its Xbox name. */
  XboxLiveTag?: string;
  /** Whether it needs no invitation. */
  InviteFree?: boolean;
  /** A mark from Messenger. It has no effect on presence here. */
  HidePresenceAndProfile?: boolean;
  /** Whether an invitation to it is unanswered. */
  IsPendingOutbound?: boolean;
  /** Whether it takes group feeds. */
  SupportGroupFeeds?: boolean;
  /** The hash of its account's picture. */
  UserTileHash?: string;
  /** Whether it has a unified inbox. */
  UnifiedInbox?: boolean;
  /** Its messaging ids. */
  Mris?: ArrayOfStringsType;
  /** Its Windows Live id. */
  Wlid?: string;
  /** Its id in the address book of a Microsoft account. */
  AbchContactId?: string;
  /** Whether a client should leave its birthday out of the calendar. */
  NotInBirthdayCalendar?: boolean;
  /** Its type as a shell contact. */
  ShellContactType?: string;
  /** Its messaging id for IM. */
  ImMri?: string;
  /** A level from Messenger. It has no effect on presence here. */
  PresenceTrustLevel?: number;
  /** A further messaging id. */
  OtherMri?: string;
  /** When its profile last changed, as text. */
  ProfileLastChanged?: string;
  /** Whether it takes IM on a phone. */
  MobileIMEnabled?: boolean;
  /** The address of its photo in another network. */
  PartnerNetworkProfilePhotoUrl?: string;
  /** The address of a small copy of that photo. */
  PartnerNetworkThumbnailPhotoUrl?: string;
  /** The id of the person that it belongs to. */
  PersonId?: string;
  /** The id of a conversation with it. */
  ConversationGuid?: string;
}

export type FileAsMappingType =
  | 'None'
  | 'LastCommaFirst'
  | 'FirstSpaceLast'
  | 'Company'
  | 'LastCommaFirstCompany'
  | 'CompanyLastFirst'
  | 'LastFirst'
  | 'LastFirstCompany'
  | 'CompanyLastCommaFirst'
  | 'LastFirstSuffix'
  | 'LastSpaceFirstCompany'
  | 'CompanyLastSpaceFirst'
  | 'LastSpaceFirst'
  | 'DisplayName'
  | 'FirstName'
  | 'LastFirstMiddleSuffix'
  | 'LastName'
  | 'Empty';

export interface CompleteNameType {
  /** Such as Dr. */
  Title?: string;
  /** The given name. */
  FirstName?: string;
  /** The middle name. */
  MiddleName?: string;
  /** The surname. */
  LastName?: string;
  /** Such as Jr. */
  Suffix?: string;
  /** The initials. */
  Initials?: string;
  /** The display name. */
  FullName?: string;
  /** The nickname. */
  Nickname?: string;
  /** How the given name sounds. */
  YomiFirstName?: string;
  /** How the surname sounds. */
  YomiLastName?: string;
}

export interface EmailAddressDictionaryType {
  /** One address. */
  Entry: EmailAddressDictionaryEntryType[];
}

export interface EmailAddressDictionaryEntryType {
  /** The content of the element. */
  $value: string;
  /** Its place. */
  Key: EmailAddressKeyType;
  /** The name to show with it. */
  Name?: string;
  /** SMTP, as a rule. */
  RoutingType?: string;
  /** What it stands for. */
  MailboxType?: MailboxTypeType;
}

export type EmailAddressKeyType =
  | 'EmailAddress1'
  | 'EmailAddress2'
  | 'EmailAddress3';

export interface AbchEmailAddressDictionaryType {
  /** One address. */
  Email: AbchEmailAddressDictionaryEntryType[];
}

export interface AbchEmailAddressDictionaryEntryType {
  /** What it is for. */
  Type: AbchEmailAddressTypeType;
  /** The address. */
  Address: string;
  /** Whether Messenger reaches it. */
  IsMessengerEnabled?: boolean;
  /** Flags for what it can do. */
  Capabilities?: string;
}

export type AbchEmailAddressTypeType =
  | 'Personal'
  | 'Business'
  | 'Other'
  | 'Passport';

export interface PhysicalAddressDictionaryType {
  /** One address. */
  Entry: PhysicalAddressDictionaryEntryType[];
}

export interface PhysicalAddressDictionaryEntryType {
  /** The street. */
  Street?: string;
  /** The city. */
  City?: string;
  /** The state or province. */
  State?: string;
  /** The country. */
  CountryOrRegion?: string;
  /** The postal code. */
  PostalCode?: string;
  /** Its place. */
  Key: PhysicalAddressKeyType;
}

export type PhysicalAddressKeyType =
  | 'Home'
  | 'Business'
  | 'Other';

export interface PhoneNumberDictionaryType {
  /** One number. */
  Entry: PhoneNumberDictionaryEntryType[];
}

export interface PhoneNumberDictionaryEntryType {
  /** The content of the element. */
  $value: string;
  /** Its place. */
  Key: PhoneNumberKeyType;
}

export type PhoneNumberKeyType =
  | 'AssistantPhone'
  | 'BusinessFax'
  | 'BusinessMobile'
  | 'BusinessPhone'
  | 'BusinessPhone2'
  | 'Callback'
  | 'CarPhone'
  | 'CompanyMainPhone'
  | 'HomeFax'
  | 'HomePhone'
  | 'HomePhone2'
  | 'IPPhone'
  | 'Isdn'
  | 'Mms'
  | 'MobilePhone'
  | 'Msn'
  | 'OtherFax'
  | 'OtherTelephone'
  | 'Pager'
  | 'PrimaryPhone'
  | 'RadioPhone'
  | 'Telex'
  | 'TtyTddPhone';

export type ContactSourceType =
  | 'ActiveDirectory'
  | 'Store';

export interface ImAddressDictionaryType {
  /** One address. */
  Entry: ImAddressDictionaryEntryType[];
}

export interface ImAddressDictionaryEntryType {
  /** The content of the element. */
  $value: string;
  /** Its place. */
  Key: ImAddressKeyType;
}

export type ImAddressKeyType =
  | 'ImAddress1'
  | 'ImAddress2'
  | 'ImAddress3';

export type PhysicalAddressIndexType =
  | 'None'
  | 'Home'
  | 'Business'
  | 'Other';

export interface ArrayOfBinaryType {
  /** One value. */
  Base64Binary?: string[];
}

export interface ContactUrlDictionaryType {
  /** One address. */
  Url: ContactUrlDictionaryEntryType[];
}

export interface ContactUrlDictionaryEntryType {
  /** What it is for. */
  Type: ContactUrlKeyType;
  /** The name to show with it. */
  Name?: string;
  /** The address. */
  Address?: string;
}

export type ContactUrlKeyType =
  | 'Personal'
  | 'Business'
  | 'Attachment'
  | 'EbcDisplayDefinition'
  | 'EbcFinalImage'
  | 'EbcLogo'
  | 'Feed'
  | 'Image'
  | 'InternalMarker'
  | 'Other';

export interface ExpandDLRequestType {
  /** The address or name of a list, or the item id of a group. */
  Mailbox: EmailAddressType;
}

export interface ExpandDLResponseType {
  /** The results. */
  ResponseMessages: ArrayOfExpandDLResponseMessagesType;
}

export interface ArrayOfExpandDLResponseMessagesType {
  /** The result. */
  ExpandDLResponseMessage: ExpandDLResponseMessageType[];
}

export interface ExpandDLResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The members. */
  DLExpansion?: ArrayOfDLExpansionType;
}

export interface ArrayOfDLExpansionType {
  /** One member. A PublicDL can be expanded in turn. */
  Mailbox?: EmailAddressType[];
  /** False if more follow. */
  IncludesLastItemInRange?: boolean;
  /** How many there are, on all pages. */
  TotalItemsInView?: number;
}

export interface GetUserPhotoRequestType {
  /** The user. */
  Email: string;
  /** Ignored. */
  SizeRequested: UserPhotoSizeType;
  /** Which picture. */
  TypeRequested?: UserPhotoTypeType;
}

export type UserPhotoSizeType =
  | 'HR48x48'
  | 'HR64x64'
  | 'HR96x96'
  | 'HR120x120'
  | 'HR240x240'
  | 'HR360x360'
  | 'HR432x432'
  | 'HR504x504'
  | 'HR648x648'
  | 'HR1024xN'
  | 'HR1920xN';

export type UserPhotoTypeType =
  | 'UserPhoto'
  | 'ProfileHeaderPhoto';

export interface GetUserPhotoResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** True in a success. */
  HasChanged: boolean;
  /** The photo. */
  PictureData?: string;
}

export interface SetUserPhotoRequestType {
  /** The address of the mailbox. */
  Email: string;
  /** A JPEG, PNG or GIF in base64, or nothing to remove it. */
  Content: string;
  /** Which picture. */
  TypeRequested?: UserPhotoTypeType;
}

export interface SetUserPhotoResponseType {
  /** The results. */
  ResponseMessages: ArrayOfSetUserPhotoResponseMessagesType;
}

export interface ArrayOfSetUserPhotoResponseMessagesType {
  /** The result. Exchange's schema asks for a message here, and has no other for photos. */
  GetUserPhotoResponseMessage: GetUserPhotoResponseMessageType[];
}

export interface GetFolderRequestType {
  /** The fields wanted. */
  FolderShape: FolderResponseShapeType;
  /** The folders. */
  FolderIds: NonEmptyArrayOfBaseFolderIdsType;
}

export interface FolderResponseShapeType {
  /** The fields to start from. */
  BaseShape: DefaultShapeNamesType;
  /** Further fields. Those that we lack are left out. */
  AdditionalProperties?: NonEmptyArrayOfPathsToElementType;
}

export interface GetFolderResponseType {
  /** The results. */
  ResponseMessages: ArrayOfGetFolderResponseMessagesType;
}

export interface ArrayOfGetFolderResponseMessagesType {
  /** The result for one folder, in the order of the request. */
  GetFolderResponseMessage: GetFolderResponseMessageType[];
}

export interface GetFolderResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The folder. */
  Folders?: ArrayOfFoldersType;
}

export interface ArrayOfFoldersType {
  /** A root, a folder of the trash, or an empty mail folder. */
  Folder?: FolderType[];
  /** The calendar. */
  CalendarFolder?: CalendarFolderType[];
  /** A folder of contacts or groups. */
  ContactsFolder?: ContactsFolderType[];
  /** The folder of tasks. */
  TasksFolder?: TasksFolderType[];
}

export interface BaseFolderType {
  /** Its id. */
  FolderId?: FolderIdType;
  /** The folder that it is in. */
  ParentFolderId?: FolderIdType;
  /** What it holds. */
  FolderClass?: string;
  /** Its name. */
  DisplayName?: string;
  /** How many items it holds. */
  TotalCount?: number;
  /** How many folders it holds. */
  ChildFolderCount?: number;
  /** An extended property. Only a book takes any. */
  ExtendedProperty?: ExtendedPropertyType[];
  /** What the caller may do. */
  EffectiveRights?: EffectiveRightsType;
  /** Its well-known name. */
  DistinguishedFolderId?: DistinguishedFolderIdNameType;
}

export interface EffectiveRightsType {
  /** Add hidden items: never. */
  CreateAssociated: boolean;
  /** Add items. */
  CreateContents: boolean;
  /** Add folders: never. */
  CreateHierarchy: boolean;
  /** Delete it. */
  Delete: boolean;
  /** Change it. */
  Modify: boolean;
  /** Read it. */
  Read: boolean;
  /** False in a book that another has shared. Otherwise absent. */
  ViewPrivateItems?: boolean;
}

export interface FolderType {
  /** Its id. */
  FolderId?: FolderIdType;
  /** The folder that it is in. */
  ParentFolderId?: FolderIdType;
  /** What it holds. */
  FolderClass?: string;
  /** Its name. */
  DisplayName?: string;
  /** How many items it holds. */
  TotalCount?: number;
  /** How many folders it holds. */
  ChildFolderCount?: number;
  /** An extended property. Only a book takes any. */
  ExtendedProperty?: ExtendedPropertyType[];
  /** What the caller may do. */
  EffectiveRights?: EffectiveRightsType;
  /** Its well-known name. */
  DistinguishedFolderId?: DistinguishedFolderIdNameType;
  /** With whom a book is shared. Only its owner gets it, and only on request. */
  PermissionSet?: PermissionSetType;
  /** Always 0. */
  UnreadCount?: number;
}

export interface PermissionSetType {
  /** They replace those that it had. */
  Permissions: ArrayOfPermissionsType;
  /** Ignored. */
  UnknownEntries?: string;
}

export interface ArrayOfPermissionsType {
  /** A permission. */
  Permission?: PermissionType[];
}

export interface PermissionType {
  /** Who. */
  UserId: UserIdType;
  /** True for Editor. */
  CanCreateItems?: boolean;
  /** Always false. */
  CanCreateSubFolders?: boolean;
  /** Always false. */
  IsFolderOwner?: boolean;
  /** True for Reviewer and Editor. */
  IsFolderVisible?: boolean;
  /** Always false. */
  IsFolderContact?: boolean;
  /** All for Editor. */
  EditItems?: PermissionActionType;
  /** All for Editor. */
  DeleteItems?: PermissionActionType;
  /** FullDetails for Reviewer and Editor. */
  ReadItems?: PermissionReadAccessType;
  /** The level, which the rights above must not contradict. */
  PermissionLevel: PermissionLevelType;
}

export interface UserIdType {
  /** Ignored beside an address, and otherwise refused. */
  SID?: string;
  /** A user or a distribution list of the tenant. */
  PrimarySmtpAddress?: string;
  /** Their name. Ignored in a write. */
  DisplayName?: string;
  /** In place of an address. */
  DistinguishedUser?: DistinguishedUserType;
  /** Not served: refused by name. */
  ExternalUserIdentity?: string;
}

export type DistinguishedUserType =
  | 'Default'
  | 'Anonymous';

export type PermissionActionType =
  | 'None'
  | 'Owned'
  | 'All';

export type PermissionReadAccessType =
  | 'None'
  | 'FullDetails';

export type PermissionLevelType =
  | 'None'
  | 'Owner'
  | 'PublishingEditor'
  | 'Editor'
  | 'PublishingAuthor'
  | 'Author'
  | 'NoneditingAuthor'
  | 'Reviewer'
  | 'Contributor'
  | 'Custom';

export interface CalendarFolderType {
  /** Its id. */
  FolderId?: FolderIdType;
  /** The folder that it is in. */
  ParentFolderId?: FolderIdType;
  /** What it holds. */
  FolderClass?: string;
  /** Its name. */
  DisplayName?: string;
  /** How many items it holds. */
  TotalCount?: number;
  /** How many folders it holds. */
  ChildFolderCount?: number;
  /** An extended property. Only a book takes any. */
  ExtendedProperty?: ExtendedPropertyType[];
  /** What the caller may do. */
  EffectiveRights?: EffectiveRightsType;
  /** Its well-known name. */
  DistinguishedFolderId?: DistinguishedFolderIdNameType;
}

export interface ContactsFolderType {
  /** Its id. */
  FolderId?: FolderIdType;
  /** The folder that it is in. */
  ParentFolderId?: FolderIdType;
  /** What it holds. */
  FolderClass?: string;
  /** Its name. */
  DisplayName?: string;
  /** How many items it holds. */
  TotalCount?: number;
  /** How many folders it holds. */
  ChildFolderCount?: number;
  /** An extended property. Only a book takes any. */
  ExtendedProperty?: ExtendedPropertyType[];
  /** What the caller may do. */
  EffectiveRights?: EffectiveRightsType;
  /** Its well-known name. */
  DistinguishedFolderId?: DistinguishedFolderIdNameType;
  /** With whom a book is shared. Only its owner gets it, and only on request. */
  PermissionSet?: PermissionSetType;
}

export interface TasksFolderType {
  /** Its id. */
  FolderId?: FolderIdType;
  /** The folder that it is in. */
  ParentFolderId?: FolderIdType;
  /** What it holds. */
  FolderClass?: string;
  /** Its name. */
  DisplayName?: string;
  /** How many items it holds. */
  TotalCount?: number;
  /** How many folders it holds. */
  ChildFolderCount?: number;
  /** An extended property. Only a book takes any. */
  ExtendedProperty?: ExtendedPropertyType[];
  /** What the caller may do. */
  EffectiveRights?: EffectiveRightsType;
  /** Its well-known name. */
  DistinguishedFolderId?: DistinguishedFolderIdNameType;
  /** With whom a book is shared. Only its owner gets it, and only on request. */
  PermissionSet?: PermissionSetType;
  /** Always 0. */
  UnreadCount?: number;
}

export interface FindFolderRequestType {
  /** The fields wanted. */
  FolderShape: FolderResponseShapeType;
  /** A page. */
  IndexedPageFolderView?: IndexedPageViewType;
  /** A page. */
  FractionalPageFolderView?: FractionalPageViewType;
  /** A condition. */
  Restriction?: RestrictionType;
  /** The folders to look in. */
  ParentFolderIds: NonEmptyArrayOfBaseFolderIdsType;
  /** How deep to look. */
  Traversal: FolderQueryTraversalType;
}

export interface FractionalPageViewType {
  /** The size of the page. No page has more than 1,000. */
  MaxEntriesReturned?: number;
  /** From 0 to the denominator. */
  Numerator: number;
  /** Above 0. */
  Denominator: number;
}

export type FolderQueryTraversalType =
  | 'Shallow'
  | 'Deep'
  | 'SoftDeleted';

export interface FindFolderResponseType {
  /** The results. */
  ResponseMessages: ArrayOfFindFolderResponseMessagesType;
}

export interface ArrayOfFindFolderResponseMessagesType {
  /** The result for one folder, in the order of the request. */
  FindFolderResponseMessage: FindFolderResponseMessageType[];
}

export interface FindFolderResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The page. */
  RootFolder?: FindFolderParentType;
}

export interface FindFolderParentType {
  /** The folders. */
  Folders?: ArrayOfFoldersType;
  /** The offset of the next page. */
  IndexedPagingOffset?: number;
  /** The numerator of the next fractional page. */
  NumeratorOffset?: number;
  /** Its denominator. */
  AbsoluteDenominator?: number;
  /** False if more follow. */
  IncludesLastItemInRange?: boolean;
  /** How many there are, on all pages. */
  TotalItemsInView?: number;
}

export interface FindItemRequestType {
  /** The fields wanted. */
  ItemShape: ItemResponseShapeType;
  /** A page. */
  IndexedPageItemView?: IndexedPageViewType;
  /** A page. */
  FractionalPageItemView?: FractionalPageViewType;
  /** Not served: refused by name. */
  SeekToConditionPageItemView?: string;
  /** Not served: refused by name. */
  CalendarView?: string;
  /** A range of names. */
  ContactsView?: ContactsViewType;
  /** Not served: refused by name. */
  GroupBy?: string;
  /** Not served: refused by name. */
  DistinguishedGroupBy?: string;
  /** A condition. */
  Restriction?: RestrictionType;
  /** The order. By display name unless given. */
  SortOrder?: NonEmptyArrayOfFieldOrdersType;
  /** The folders to search. */
  ParentFolderIds: NonEmptyArrayOfBaseFolderIdsType;
  /** Words, as in FindPeople. */
  QueryString?: string;
  /** Which items to search. */
  Traversal: ItemQueryTraversalType;
}

export interface ItemResponseShapeType {
  /** The fields to start from. */
  BaseShape: DefaultShapeNamesType;
  /** Whether GetItem adds the item as a vCard. */
  IncludeMimeContent?: boolean;
  /** The form of the notes. Best, the default, is that in which they were written. */
  BodyType?: BodyTypeResponseType;
  /** Ignored. */
  UniqueBodyType?: BodyTypeResponseType;
  /** Ignored. */
  NormalizedBodyType?: BodyTypeResponseType;
  /** Ignored. */
  FilterHtmlContent?: boolean;
  /** Ignored. */
  ConvertHtmlCodePageToUTF8?: boolean;
  /** Ignored. */
  InlineImageUrlTemplate?: string;
  /** Ignored. */
  BlockExternalImages?: boolean;
  /** Ignored. */
  AddBlankTargetToLinks?: boolean;
  /** Ignored. */
  MaximumBodySize?: number;
  /** Further fields. Those that we lack are left out. */
  AdditionalProperties?: NonEmptyArrayOfPathsToElementType;
}

export type BodyTypeResponseType =
  | 'Best'
  | 'HTML'
  | 'Text';

export interface ContactsViewType {
  /** The size of the page. No page has more than 1,000. */
  MaxEntriesReturned?: number;
  /** The first display name. */
  InitialName?: string;
  /** The last. */
  FinalName?: string;
}

export interface FindItemResponseType {
  /** The results. */
  ResponseMessages: ArrayOfFindItemResponseMessagesType;
}

export interface ArrayOfFindItemResponseMessagesType {
  /** The result for one folder, in the order of the request. */
  FindItemResponseMessage: FindItemResponseMessageType[];
}

export interface FindItemResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The page. */
  RootFolder?: FindItemParentType;
}

export interface FindItemParentType {
  /** The items. */
  Items: ArrayOfRealItemsType;
  /** The offset of the next page. */
  IndexedPagingOffset?: number;
  /** The numerator of the next fractional page. */
  NumeratorOffset?: number;
  /** Its denominator. */
  AbsoluteDenominator?: number;
  /** False if more follow. */
  IncludesLastItemInRange?: boolean;
  /** How many there are, on all pages. */
  TotalItemsInView?: number;
}

export interface ArrayOfRealItemsType {
  /** A contact. */
  Contact?: ContactItemType[];
  /** A group of the IM list. */
  DistributionList?: DistributionListType[];
}

export interface DistributionListType {
  /** The item as a vCard, which GetItem gives on request. Read-only. */
  MimeContent?: MimeContentType;
  /** Its id. Read-only. */
  ItemId?: ItemIdType;
  /** Its folder. Read-only. */
  ParentFolderId?: FolderIdType;
  /** IPM.Contact or a class below it, or the type of a group. */
  ItemClass?: string;
  /** The display name, unless it has been set. */
  Subject?: string;
  /** How private it is. */
  Sensitivity?: SensitivityChoicesType;
  /** Its notes. */
  Body?: BodyType;
  /** Its photo, without the content. CreateItem takes it with the content. */
  Attachments?: NonEmptyArrayOfAttachmentsType;
  /** When it was added. Read-only. */
  DateTimeReceived?: string;
  /** Its categories, which are not the groups of the IM list. */
  Categories?: ArrayOfStringsType;
  /** How important it is. */
  Importance?: ImportanceChoicesType;
  /** Not served: refused by name. */
  InReplyTo?: string;
  /** When it was added. Read-only. */
  DateTimeCreated?: string;
  /** When its reminder is due. No reminder is ever sent. */
  ReminderDueBy?: string;
  /** Whether it has a reminder. */
  ReminderIsSet?: boolean;
  /** How early the reminder is. */
  ReminderMinutesBeforeStart?: number;
  /** Whether it has a photo. Read-only. */
  HasAttachments?: boolean;
  /** An extended property. */
  ExtendedProperty?: ExtendedPropertyType[];
  /** Its language. */
  Culture?: string;
  /** When it last changed. Read-only. */
  LastModifiedTime?: string;
  /** Not served: refused by name. */
  Flag?: string;
  /** Not served: refused by name. */
  PolicyTag?: string;
  /** Not served: refused by name. */
  ArchiveTag?: string;
  /** Its name. */
  DisplayName?: string;
  /** The name that it is filed under. */
  FileAs?: string;
  /** Ignored. */
  ContactSource?: ContactSourceType;
  /** Its members. */
  Members?: MembersListType;
}

export interface MembersListType {
  /** One member. */
  Member?: MemberType[];
}

export interface MemberType {
  /** A contact or a group by its ItemId, or else a bare address. */
  Mailbox?: EmailAddressType;
  /** Normal, in a personal group. Ignored in a write. */
  Status?: MemberStatusType;
  /** Names it within its group. In a group of the IM list, it is the id of the contact. */
  Key?: string;
}

export type MemberStatusType =
  | 'Unrecognized'
  | 'Normal'
  | 'Demoted';

export interface GetItemRequestType {
  /** The fields wanted. */
  ItemShape: ItemResponseShapeType;
  /** Contacts or groups. */
  ItemIds: NonEmptyArrayOfBaseItemIdsType;
}

export interface GetItemResponseType {
  /** The results. */
  ResponseMessages: ArrayOfGetItemResponseMessagesType;
}

export interface ArrayOfGetItemResponseMessagesType {
  /** The result for one item, in the order of the request. */
  GetItemResponseMessage: GetItemResponseMessageType[];
}

export interface GetItemResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The item. Empty in a refusal. */
  Items: ArrayOfRealItemsType;
}

export interface CreateItemRequestType {
  /** A book. The folder contacts unless given. */
  SavedItemFolderId?: TargetFolderIdType;
  /** The contacts. */
  Items: NonEmptyArrayOfAllItemsType;
  /** Ignored. */
  MessageDisposition?: MessageDispositionType;
  /** Ignored. */
  SendMeetingInvitations?: CalendarItemCreateOrDeleteOperationType;
}

export interface NonEmptyArrayOfAllItemsType {
  /** Refused. */
  Item?: ItemType[];
  /** A contact. */
  Contact?: ContactItemType[];
  /** A group of the IM list. */
  DistributionList?: DistributionListType[];
  /** Not served: refused by name. */
  Message?: string[];
  /** Not served: refused by name. */
  CalendarItem?: string[];
  /** Not served: refused by name. */
  MeetingMessage?: string[];
  /** Not served: refused by name. */
  MeetingRequest?: string[];
  /** Not served: refused by name. */
  MeetingResponse?: string[];
  /** Not served: refused by name. */
  MeetingCancellation?: string[];
  /** Not served: refused by name. */
  Task?: string[];
  /** Not served: refused by name. */
  PostItem?: string[];
  /** Not served: refused by name. */
  ReplyToItem?: string[];
  /** Not served: refused by name. */
  ForwardItem?: string[];
  /** Not served: refused by name. */
  ReplyAllToItem?: string[];
  /** Not served: refused by name. */
  AcceptItem?: string[];
  /** Not served: refused by name. */
  TentativelyAcceptItem?: string[];
  /** Not served: refused by name. */
  DeclineItem?: string[];
  /** Not served: refused by name. */
  CancelCalendarItem?: string[];
}

export type MessageDispositionType =
  | 'SaveOnly'
  | 'SendOnly'
  | 'SendAndSaveCopy';

export type CalendarItemCreateOrDeleteOperationType =
  | 'SendToNone'
  | 'SendOnlyToAll'
  | 'SendToAllAndSaveCopy';

export interface CreateItemResponseType {
  /** The results. */
  ResponseMessages: ArrayOfCreateItemResponseMessagesType;
}

export interface ArrayOfCreateItemResponseMessagesType {
  /** The result for one item, in the order of the request. */
  CreateItemResponseMessage: CreateItemResponseMessageType[];
}

export interface CreateItemResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The item. Empty in a refusal. */
  Items: ArrayOfRealItemsType;
}

export interface UpdateItemRequestType {
  /** Ignored. */
  SavedItemFolderId?: TargetFolderIdType;
  /** The changes. */
  ItemChanges: NonEmptyArrayOfItemChangesType;
  /** What a stale ChangeKey does. */
  ConflictResolution: ConflictResolutionType;
  /** Ignored. */
  MessageDisposition?: MessageDispositionType;
  /** Ignored. */
  SendMeetingInvitationsOrCancellations?: CalendarItemUpdateOperationType;
  /** Ignored. */
  SuppressReadReceipts?: boolean;
}

export interface NonEmptyArrayOfItemChangesType {
  /** One item. */
  ItemChange: ItemChangeType[];
}

export interface ItemChangeType {
  /** The contact, with the ChangeKey at which it was read. */
  ItemId: ItemIdType;
  /** The changes. */
  Updates: NonEmptyArrayOfItemChangeDescriptionsType;
}

export interface NonEmptyArrayOfItemChangeDescriptionsType {
  /** Adds to the notes. */
  AppendToItemField?: SetItemFieldType[];
  /** Sets a field. */
  SetItemField?: SetItemFieldType[];
  /** Clears a field. */
  DeleteItemField?: DeleteItemFieldType[];
}

export interface SetItemFieldType {
  /** A field. */
  FieldURI?: PathToUnindexedFieldType;
  /** One entry of a field. */
  IndexedFieldURI?: PathToIndexedFieldType;
  /** An extended property. */
  ExtendedFieldURI?: PathToExtendedFieldType;
  /** Holds that one field. */
  Item?: ItemType;
  /** Holds that one field. */
  Contact?: ContactItemType;
  /** Refused. */
  DistributionList?: DistributionListType;
  /** Not served: refused by name. */
  Message?: string;
  /** Not served: refused by name. */
  CalendarItem?: string;
  /** Not served: refused by name. */
  MeetingMessage?: string;
  /** Not served: refused by name. */
  MeetingRequest?: string;
  /** Not served: refused by name. */
  MeetingResponse?: string;
  /** Not served: refused by name. */
  MeetingCancellation?: string;
  /** Not served: refused by name. */
  Task?: string;
  /** Not served: refused by name. */
  PostItem?: string;
}

export interface DeleteItemFieldType {
  /** A field. */
  FieldURI?: PathToUnindexedFieldType;
  /** One entry of a field. */
  IndexedFieldURI?: PathToIndexedFieldType;
  /** An extended property. */
  ExtendedFieldURI?: PathToExtendedFieldType;
}

export type ConflictResolutionType =
  | 'NeverOverwrite'
  | 'AutoResolve'
  | 'AlwaysOverwrite';

export type CalendarItemUpdateOperationType =
  | 'SendToNone'
  | 'SendOnlyToAll'
  | 'SendOnlyToChanged'
  | 'SendToAllAndSaveCopy'
  | 'SendToChangedAndSaveCopy';

export interface UpdateItemResponseType {
  /** The results. */
  ResponseMessages: ArrayOfUpdateItemResponseMessagesType;
}

export interface ArrayOfUpdateItemResponseMessagesType {
  /** The result for one item, in the order of the request. */
  UpdateItemResponseMessage: UpdateItemResponseMessageType[];
}

export interface UpdateItemResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The item. Empty in a refusal. */
  Items: ArrayOfRealItemsType;
  /** Present in a success. */
  ConflictResults?: ConflictResultsType;
}

export interface ConflictResultsType {
  /** Always 0: an update with a conflict is refused. */
  Count: number;
}

export interface DeleteItemRequestType {
  /** Contacts or groups. */
  ItemIds: NonEmptyArrayOfBaseItemIdsType;
  /** MoveToDeletedItems moves a contact to deleteditems, and SoftDelete to recoverableitemsdeletions. */
  DeleteType: DisposalType;
  /** Ignored. */
  SendMeetingCancellations?: CalendarItemCreateOrDeleteOperationType;
  /** Ignored. */
  AffectedTaskOccurrences?: AffectedTaskOccurrencesType;
  /** Ignored. */
  SuppressReadReceipts?: boolean;
}

export type DisposalType =
  | 'HardDelete'
  | 'SoftDelete'
  | 'MoveToDeletedItems';

export type AffectedTaskOccurrencesType =
  | 'AllOccurrences'
  | 'SpecifiedOccurrenceOnly';

export interface DeleteItemResponseType {
  /** The results. */
  ResponseMessages: ArrayOfDeleteItemResponseMessagesType;
}

export interface ArrayOfDeleteItemResponseMessagesType {
  /** The result for one item, in the order of the request. */
  DeleteItemResponseMessage: DeleteItemResponseMessageType[];
}

export interface DeleteItemResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface MoveItemRequestType {
  /** A book, or a folder of the trash. */
  ToFolderId: TargetFolderIdType;
  /** The contacts. */
  ItemIds: NonEmptyArrayOfBaseItemIdsType;
  /** True unless given. */
  ReturnNewItemIds?: boolean;
}

export interface MoveItemResponseType {
  /** The results. */
  ResponseMessages: ArrayOfMoveItemResponseMessagesType;
}

export interface ArrayOfMoveItemResponseMessagesType {
  /** The result for one item, in the order of the request. */
  MoveItemResponseMessage: MoveItemResponseMessageType[];
}

export interface MoveItemResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The new id. */
  Items: ArrayOfRealItemsType;
}

export interface CopyItemRequestType {
  /** A book, or a folder of the trash. */
  ToFolderId: TargetFolderIdType;
  /** The contacts. */
  ItemIds: NonEmptyArrayOfBaseItemIdsType;
  /** True unless given. */
  ReturnNewItemIds?: boolean;
}

export interface CopyItemResponseType {
  /** The results. */
  ResponseMessages: ArrayOfCopyItemResponseMessagesType;
}

export interface ArrayOfCopyItemResponseMessagesType {
  /** The result for one item, in the order of the request. */
  CopyItemResponseMessage: CopyItemResponseMessageType[];
}

export interface CopyItemResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The id of the copy. */
  Items: ArrayOfRealItemsType;
}

export interface CreateAttachmentRequestType {
  /** The contact. */
  ParentItemId: ItemIdType;
  /** The photo. */
  Attachments: NonEmptyArrayOfAttachmentsType;
}

export interface CreateAttachmentResponseType {
  /** The results. */
  ResponseMessages: ArrayOfCreateAttachmentResponseMessagesType;
}

export interface ArrayOfCreateAttachmentResponseMessagesType {
  /** One for each that was named, in order. */
  CreateAttachmentResponseMessage: CreateAttachmentResponseMessageType[];
}

export interface CreateAttachmentResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The photo. */
  Attachments: ArrayOfAttachmentsType;
}

export interface ArrayOfAttachmentsType {
  /** A contact's photo. */
  FileAttachment?: FileAttachmentType[];
}

export interface GetAttachmentRequestType {
  /** Ignored. */
  AttachmentShape?: AttachmentResponseShapeType;
  /** The photos. */
  AttachmentIds: NonEmptyArrayOfRequestAttachmentIdsType;
}

export interface AttachmentResponseShapeType {
  /** Ignored. */
  IncludeMimeContent?: boolean;
  /** Ignored. */
  BodyType?: BodyTypeResponseType;
  /** Ignored. */
  FilterHtmlContent?: boolean;
  /** Ignored. */
  AdditionalProperties?: NonEmptyArrayOfPathsToElementType;
}

export interface NonEmptyArrayOfRequestAttachmentIdsType {
  /** An id. */
  AttachmentId: RequestAttachmentIdType[];
}

export interface GetAttachmentResponseType {
  /** The results. */
  ResponseMessages: ArrayOfGetAttachmentResponseMessagesType;
}

export interface ArrayOfGetAttachmentResponseMessagesType {
  /** One for each that was named, in order. */
  GetAttachmentResponseMessage: GetAttachmentResponseMessageType[];
}

export interface GetAttachmentResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The photo. */
  Attachments: ArrayOfAttachmentsType;
}

export interface DeleteAttachmentRequestType {
  /** The photos. */
  AttachmentIds: NonEmptyArrayOfRequestAttachmentIdsType;
}

export interface DeleteAttachmentResponseType {
  /** The results. */
  ResponseMessages: ArrayOfDeleteAttachmentResponseMessagesType;
}

export interface ArrayOfDeleteAttachmentResponseMessagesType {
  /** One for each that was named, in order. */
  DeleteAttachmentResponseMessage: DeleteAttachmentResponseMessageType[];
}

export interface DeleteAttachmentResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The contact. */
  RootItemId?: RootItemIdType;
}

export interface RootItemIdType {
  /** Its id. */
  RootItemId: string;
  /** Its new ChangeKey. */
  RootItemChangeKey: string;
}

export interface ConvertIdRequestType {
  /** The ids. */
  SourceIds: NonEmptyArrayOfAlternateIdsType;
  /** The format wanted. */
  DestinationFormat: IdFormatType;
}

export interface NonEmptyArrayOfAlternateIdsType {
  /** An id. */
  AlternateId?: AlternateIdType[];
  /** Not served: refused by name. */
  AlternatePublicFolderId?: string[];
  /** Not served: refused by name. */
  AlternatePublicFolderItemId?: string[];
}

export interface AlternateIdType {
  /** The format. */
  Format: IdFormatType;
  /** The id. */
  Id: string;
  /** The owner. Ignored in a request. */
  Mailbox: string;
  /** Ignored. */
  IsArchive?: boolean;
}

export type IdFormatType =
  | 'EwsLegacyId'
  | 'EwsId'
  | 'EntryId'
  | 'HexEntryId'
  | 'StoreId'
  | 'OwaId';

export interface ConvertIdResponseType {
  /** The results. */
  ResponseMessages: ArrayOfConvertIdResponseMessagesType;
}

export interface ArrayOfConvertIdResponseMessagesType {
  /** One for each that was named, in order. */
  ConvertIdResponseMessage: ConvertIdResponseMessageType[];
}

export interface ConvertIdResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The id. */
  AlternateId?: AlternateIdType;
}

export interface CreateFolderRequestType {
  /** A book, or msgfolderroot. */
  ParentFolderId: TargetFolderIdType;
  /** The books, each with a DisplayName. */
  Folders: NonEmptyArrayOfFoldersType;
}

export interface NonEmptyArrayOfFoldersType {
  /** A book, if its FolderClass or its parent says so. */
  Folder?: FolderType[];
  /** Refused. */
  CalendarFolder?: string[];
  /** A book. */
  ContactsFolder?: ContactsFolderType[];
  /** Refused. */
  SearchFolder?: string[];
  /** Refused. */
  TasksFolder?: string[];
}

export interface CreateFolderResponseType {
  /** The results. */
  ResponseMessages: ArrayOfCreateFolderResponseMessagesType;
}

export interface ArrayOfCreateFolderResponseMessagesType {
  /** The result for one folder, in the order of the request. */
  CreateFolderResponseMessage: CreateFolderResponseMessageType[];
}

export interface CreateFolderResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The id of the book. */
  Folders?: ArrayOfFoldersType;
}

export interface UpdateFolderRequestType {
  /** The books, each with its changes. */
  FolderChanges: NonEmptyArrayOfFolderChangesType;
}

export interface NonEmptyArrayOfFolderChangesType {
  /** One folder. */
  FolderChange: FolderChangeType[];
}

export interface FolderChangeType {
  /** The folder, by its id. */
  FolderId?: FolderIdType;
  /** The folder, by its well-known name. */
  DistinguishedFolderId?: DistinguishedFolderIdType;
  /** The changes. */
  Updates: NonEmptyArrayOfFolderChangeDescriptionsType;
}

export interface NonEmptyArrayOfFolderChangeDescriptionsType {
  /** Refused. */
  AppendToFolderField?: SetFolderFieldType[];
  /** Sets folder:DisplayName. */
  SetFolderField?: SetFolderFieldType[];
  /** Refused, unless the folder lacks the field. */
  DeleteFolderField?: DeleteFolderFieldType[];
}

export interface SetFolderFieldType {
  /** A field. */
  FieldURI?: PathToUnindexedFieldType;
  /** Refused. */
  IndexedFieldURI?: PathToIndexedFieldType;
  /** Refused. */
  ExtendedFieldURI?: PathToExtendedFieldType;
  /** A book, if its FolderClass or its parent says so. */
  Folder?: FolderType;
  /** Refused. */
  CalendarFolder?: string;
  /** A book. */
  ContactsFolder?: ContactsFolderType;
  /** Refused. */
  SearchFolder?: string;
  /** Refused. */
  TasksFolder?: string;
}

export interface DeleteFolderFieldType {
  /** A field. */
  FieldURI?: PathToUnindexedFieldType;
  /** Refused. */
  IndexedFieldURI?: PathToIndexedFieldType;
  /** Refused. */
  ExtendedFieldURI?: PathToExtendedFieldType;
}

export interface UpdateFolderResponseType {
  /** The results. */
  ResponseMessages: ArrayOfUpdateFolderResponseMessagesType;
}

export interface ArrayOfUpdateFolderResponseMessagesType {
  /** The result for one folder, in the order of the request. */
  UpdateFolderResponseMessage: UpdateFolderResponseMessageType[];
}

export interface UpdateFolderResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The id of the book. */
  Folders?: ArrayOfFoldersType;
}

export interface MoveFolderRequestType {
  /** A book, or msgfolderroot. */
  ToFolderId: TargetFolderIdType;
  /** The books. */
  FolderIds: NonEmptyArrayOfBaseFolderIdsType;
}

export interface MoveFolderResponseType {
  /** The results. */
  ResponseMessages: ArrayOfMoveFolderResponseMessagesType;
}

export interface ArrayOfMoveFolderResponseMessagesType {
  /** The result for one folder, in the order of the request. */
  MoveFolderResponseMessage: MoveFolderResponseMessageType[];
}

export interface MoveFolderResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The id of the book. */
  Folders?: ArrayOfFoldersType;
}

export interface CopyFolderRequestType {
  /** A book, or msgfolderroot. */
  ToFolderId: TargetFolderIdType;
  /** The books. */
  FolderIds: NonEmptyArrayOfBaseFolderIdsType;
}

export interface CopyFolderResponseType {
  /** The results. */
  ResponseMessages: ArrayOfCopyFolderResponseMessagesType;
}

export interface ArrayOfCopyFolderResponseMessagesType {
  /** The result for one folder, in the order of the request. */
  CopyFolderResponseMessage: CopyFolderResponseMessageType[];
}

export interface CopyFolderResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The id of the copy. */
  Folders?: ArrayOfFoldersType;
}

export interface EmptyFolderRequestType {
  /** The folders. */
  FolderIds: NonEmptyArrayOfBaseFolderIdsType;
  /** Whether the contacts go to the trash. */
  DeleteType: DisposalType;
  /** Whether the books within are deleted too. */
  DeleteSubFolders: boolean;
}

export interface EmptyFolderResponseType {
  /** The results. */
  ResponseMessages: ArrayOfEmptyFolderResponseMessagesType;
}

export interface ArrayOfEmptyFolderResponseMessagesType {
  /** The result for one folder, in the order of the request. */
  EmptyFolderResponseMessage: EmptyFolderResponseMessageType[];
}

export interface EmptyFolderResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface DeleteFolderRequestType {
  /** The books. */
  FolderIds: NonEmptyArrayOfBaseFolderIdsType;
  /** MoveToDeletedItems moves a book whole. SoftDelete keeps only its contacts. */
  DeleteType: DisposalType;
}

export interface DeleteFolderResponseType {
  /** The results. */
  ResponseMessages: ArrayOfDeleteFolderResponseMessagesType;
}

export interface ArrayOfDeleteFolderResponseMessagesType {
  /** The result for one folder, in the order of the request. */
  DeleteFolderResponseMessage: DeleteFolderResponseMessageType[];
}

export interface DeleteFolderResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface SyncFolderItemsRequestType {
  /** The fields wanted. */
  ItemShape: ItemResponseShapeType;
  /** The folder. */
  SyncFolderId: TargetFolderIdType;
  /** From the last reply. Without it, everything is new. */
  SyncState?: string;
  /** Items that the caller has already, at these change keys. */
  Ignore?: ArrayOfBaseItemIdsType;
  /** The size of the page. */
  MaxChangesReturned: number;
  /** Ignored. */
  SyncScope?: SyncFolderItemsScopeType;
}

export interface ArrayOfBaseItemIdsType {
  /** One id. */
  ItemId?: ItemIdType[];
}

export type SyncFolderItemsScopeType =
  | 'NormalItems'
  | 'NormalAndAssociatedItems';

export interface SyncFolderItemsResponseType {
  /** The results. */
  ResponseMessages: ArrayOfSyncFolderItemsResponseMessagesType;
}

export interface ArrayOfSyncFolderItemsResponseMessagesType {
  /** The result. */
  SyncFolderItemsResponseMessage: SyncFolderItemsResponseMessageType[];
}

export interface SyncFolderItemsResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** Pass it to the next call, on any node. */
  SyncState?: string;
  /** False if more changes are waiting. */
  IncludesLastItemInRange?: boolean;
  /** The changes. */
  Changes?: SyncFolderItemsChangesType;
}

export interface SyncFolderItemsChangesType {
  /** A new item. */
  Create?: SyncFolderItemsCreateOrUpdateType[];
  /** A changed item. */
  Update?: SyncFolderItemsCreateOrUpdateType[];
  /** A deleted item. */
  Delete?: SyncFolderItemsDeleteType[];
}

export interface SyncFolderItemsCreateOrUpdateType {
  /** A contact. */
  Contact?: ContactItemType;
  /** A group of the IM list. */
  DistributionList?: DistributionListType;
}

export interface SyncFolderItemsDeleteType {
  /** Its id. */
  ItemId: ItemIdType;
}

export interface SyncFolderHierarchyRequestType {
  /** The fields wanted. */
  FolderShape: FolderResponseShapeType;
  /** The folder. msgfolderroot unless given. */
  SyncFolderId?: TargetFolderIdType;
  /** From the last reply. Without it, everything is new. */
  SyncState?: string;
}

export interface SyncFolderHierarchyResponseType {
  /** The results. */
  ResponseMessages: ArrayOfSyncFolderHierarchyResponseMessagesType;
}

export interface ArrayOfSyncFolderHierarchyResponseMessagesType {
  /** The result. */
  SyncFolderHierarchyResponseMessage: SyncFolderHierarchyResponseMessageType[];
}

export interface SyncFolderHierarchyResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** Pass it to the next call, on any node. */
  SyncState?: string;
  /** Always true. */
  IncludesLastFolderInRange?: boolean;
  /** The changes. */
  Changes?: SyncFolderHierarchyChangesType;
}

export interface SyncFolderHierarchyChangesType {
  /** A folder that is new to the caller. */
  Create?: SyncFolderHierarchyCreateOrUpdateType[];
  /** A folder that was renamed or moved, or has gained or lost items or folders. */
  Update?: SyncFolderHierarchyCreateOrUpdateType[];
  /** A folder that was deleted, or moved elsewhere. */
  Delete?: SyncFolderHierarchyDeleteType[];
}

export interface SyncFolderHierarchyCreateOrUpdateType {
  /** A root, a folder of the trash, or an empty mail folder. */
  Folder?: FolderType;
  /** The calendar. */
  CalendarFolder?: CalendarFolderType;
  /** A folder of contacts or groups. */
  ContactsFolder?: ContactsFolderType;
  /** The folder of tasks. */
  TasksFolder?: TasksFolderType;
}

export interface SyncFolderHierarchyDeleteType {
  /** Its id. */
  FolderId: FolderIdType;
}

export interface SubscribeRequestType {
  /** For GetEvents. */
  PullSubscriptionRequest?: PullSubscriptionRequestType;
  /** Not served: refused by name. */
  PushSubscriptionRequest?: string;
  /** For GetStreamingEvents. */
  StreamingSubscriptionRequest?: StreamingSubscriptionRequestType;
}

export interface PullSubscriptionRequestType {
  /** The folders to watch. */
  FolderIds?: NonEmptyArrayOfBaseFolderIdsType;
  /** The events wanted. */
  EventTypes: NonEmptyArrayOfNotificationEventTypesType;
  /** Where to start, in place of now. */
  Watermark?: string;
  /** How long it lasts without a GetEvents. */
  Timeout: number;
  /** In place of FolderIds. */
  SubscribeToAllFolders?: boolean;
}

export interface NonEmptyArrayOfNotificationEventTypesType {
  /** One kind. */
  EventType: NotificationEventTypeType[];
}

export type NotificationEventTypeType =
  | 'CopiedEvent'
  | 'CreatedEvent'
  | 'DeletedEvent'
  | 'ModifiedEvent'
  | 'MovedEvent'
  | 'NewMailEvent'
  | 'FreeBusyChangedEvent';

export interface StreamingSubscriptionRequestType {
  /** The folders to watch. */
  FolderIds?: NonEmptyArrayOfBaseFolderIdsType;
  /** The events wanted. */
  EventTypes: NonEmptyArrayOfNotificationEventTypesType;
  /** In place of FolderIds. */
  SubscribeToAllFolders?: boolean;
}

export interface SubscribeResponseType {
  /** The results. */
  ResponseMessages: ArrayOfSubscribeResponseMessagesType;
}

export interface ArrayOfSubscribeResponseMessagesType {
  /** The result. */
  SubscribeResponseMessage: SubscribeResponseMessageType[];
}

export interface SubscribeResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** It works on any node, and after a restart. */
  SubscriptionId?: string;
  /** Where a pull subscription starts. */
  Watermark?: string;
}

export interface GetEventsRequestType {
  /** The subscription. */
  SubscriptionId: string;
  /** That of the last event, or of Subscribe. */
  Watermark: string;
}

export interface GetEventsResponseType {
  /** The results. */
  ResponseMessages: ArrayOfGetEventsResponseMessagesType;
}

export interface ArrayOfGetEventsResponseMessagesType {
  /** The result. */
  GetEventsResponseMessage: GetEventsResponseMessageType[];
}

export interface GetEventsResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The events. */
  Notification?: NotificationType;
}

export interface NotificationType {
  /** The subscription. */
  SubscriptionId: string;
  /** Where these events start. */
  PreviousWatermark?: string;
  /** Always false, since exchangelib would otherwise ask with the same watermark for ever. */
  MoreEvents?: boolean;
  /** An item was added. */
  CreatedEvent?: BaseObjectChangedEventType[];
  /** An item was deleted. */
  DeletedEvent?: BaseObjectChangedEventType[];
  /** An item changed. */
  ModifiedEvent?: BaseObjectChangedEventType[];
  /** Nothing has happened. */
  StatusEvent?: BaseNotificationEventType[];
}

export interface BaseNotificationEventType {
  /** Pass it to the next GetEvents. */
  Watermark?: string;
}

export interface BaseObjectChangedEventType {
  /** Pass it to the next GetEvents. */
  Watermark?: string;
  /** When. */
  TimeStamp: string;
  /** The item. */
  ItemId: ItemIdType;
  /** Its folder. */
  ParentFolderId: FolderIdType;
}

export interface GetStreamingEventsRequestType {
  /** Streaming subscriptions of the mailbox. */
  SubscriptionIds: NonEmptyArrayOfSubscriptionIdsType;
  /** When to close. */
  ConnectionTimeout: number;
}

export interface NonEmptyArrayOfSubscriptionIdsType {
  /** One subscription. */
  SubscriptionId: string[];
}

export interface GetStreamingEventsResponseType {
  /** The results. */
  ResponseMessages: ArrayOfGetStreamingEventsResponseMessagesType;
}

export interface ArrayOfGetStreamingEventsResponseMessagesType {
  /** The result. */
  GetStreamingEventsResponseMessage: GetStreamingEventsResponseMessageType[];
}

export interface GetStreamingEventsResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The events. */
  Notifications?: NonEmptyArrayOfNotificationsType;
  /** In a refusal, those that are its cause. */
  ErrorSubscriptionIds?: NonEmptyArrayOfSubscriptionIdsType;
  /** Closed in the last envelope. */
  ConnectionStatus?: ConnectionStatusType;
}

export interface NonEmptyArrayOfNotificationsType {
  /** Those of one. */
  Notification?: NotificationType[];
}

export type ConnectionStatusType =
  | 'OK'
  | 'Closed';

export interface UnsubscribeRequestType {
  /** The subscription. */
  SubscriptionId: string;
}

export interface UnsubscribeResponseType {
  /** The results. */
  ResponseMessages: ArrayOfUnsubscribeResponseMessagesType;
}

export interface ArrayOfUnsubscribeResponseMessagesType {
  /** The result. */
  UnsubscribeResponseMessage: UnsubscribeResponseMessageType[];
}

export interface UnsubscribeResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface SetContainerMembersRequestType {
  /** The changes to each container. */
  Container: ContainerChangeType[];
}

export interface ContainerChangeType {
  /** Puts a member here, and takes it out of any other container. */
  Add?: ContainerMemberType[];
  /** Takes a member out, if it is here. */
  Remove?: ContainerMemberType[];
  /** The container. A new id from 3 to 31,999 adds one. */
  Id: number;
  /** Deletes an added container, with its members and instances. */
  Delete?: boolean;
}

export interface ContainerMemberType {
  /** Its type. */
  Type: MemberKindType;
  /** The address of a user, or the name of a domain. The other types have none. */
  Value?: string;
}

export type MemberKindType =
  | 'user'
  | 'domain'
  | 'sameEnterprise'
  | 'federated'
  | 'publicCloud'
  | 'everyone';

export interface SetContainerMembersResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface GetContainersRequestType {
  /** The token of the last reply. Without it, the call does not wait. */
  Token?: string;
  /** How long to wait while the reply would have that token. More than 300 counts as 300. */
  WaitSeconds?: number;
}

export interface GetContainersResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** Stands for what this reply holds. */
  Token?: string;
  /** Whether only members of the type user see anything. */
  PrivacyMode?: boolean;
  /** Each container, with its members. */
  Container?: PrivacyContainerType[];
}

export interface PrivacyContainerType {
  /** Each member. */
  Member?: ContainerMemberType[];
  /** Its id. */
  Id: number;
  /** The English name of a standard container. */
  Name?: string;
}

export interface SetPrivacyModeRequestType {
  /** Whether only members of the type user see anything. */
  Enabled: boolean;
}

export interface SetPrivacyModeResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface AddNewImContactToContainerRequestType {
  /** Its address. */
  ImAddress: string;
  /** Its name. */
  DisplayName?: string;
  /** Its group. The default is Other Contacts. */
  GroupId?: ItemIdType;
  /** Its container, which must exist. */
  ContainerId: number;
}

export interface AddNewImContactToContainerResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The contact. */
  Persona?: PersonaType;
}

export interface PublishCategoriesRequestType {
  /** Each instance. */
  Publication: PublicationType[];
}

export interface PublicationType {
  /** The content of the element. */
  $xml?: string;
  /** The kind of data, such as note. */
  Category: string;
  /** Tells apart the instances of one category in one container. */
  Instance: number;
  /** The container whose members may see it. */
  Container: number;
  /** The version that it replaces, and 0 for a new instance. */
  Version: number;
  /** The default is static. */
  ExpireType?: ExpiryKindType;
  /** For the type time: the seconds until it goes, up to a year. */
  Expires?: number;
  /** For the type endpoint: the endpoint that it goes with. */
  EndpointId?: string;
  /** Removes the instance. It then has no value. */
  Remove?: boolean;
}

export type ExpiryKindType =
  | 'static'
  | 'time'
  | 'endpoint'
  | 'user';

export interface PublishCategoriesResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** Each stored instance with its new version, and without its value. */
  Published?: CategoryInstanceType[];
  /** With ErrorIrresolvableConflict: each instance that is at another version, as it is now. One that is gone has version 0. */
  Current?: CategoryInstanceType[];
}

export interface CategoryInstanceType {
  /** The content of the element. */
  $xml?: string;
  /** The kind of data, such as note. */
  Category: string;
  /** Tells apart the instances of one category in one container. */
  Instance: number;
  /** It rises with each publication. What the server computes has 0. */
  Version: number;
  /** When it was last published, to the minute. */
  PublishedTime?: string;
  /** Its container. Only the owner gets this and the attributes after it. */
  Container?: number;
  /** When it goes. */
  ExpireType?: ExpiryKindType;
  /** When that is, unless it or its endpoint is renewed. */
  ExpiresAt?: string;
  /** The endpoint that it goes with. */
  EndpointId?: string;
}

export interface GetCategoriesRequestType {
  /** The address of each, up to 1,000. */
  Publisher: string[];
  /** The categories wanted. The default is all. */
  Category?: string[];
  /** The token of the last reply. Without it, the call does not wait. */
  Token?: string;
  /** How long to wait while the reply would have that token. More than 300 counts as 300. */
  WaitSeconds?: number;
}

export interface GetCategoriesResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** Stands for what this reply holds. */
  Token?: string;
  /** One for each that was asked for, in that order. */
  Publisher?: PublisherType[];
}

export interface PublisherType {
  /** Each instance, by category and number. */
  Instance?: CategoryInstanceType[];
  /** As it was asked for. */
  Address: string;
  /** False for an address that is no user of this tenant or of a federated one. */
  Exists: boolean;
}

export interface RegisterEndpointRequestType {
  /** The default is a new UUID. */
  EndpointId?: string;
  /** From 1 to 86,400. The default is 600. */
  LeaseSeconds?: number;
  /** How available the device is. Lower is more so, and the default is 3500. */
  Availability?: number;
  /** Each thing that it can do, up to 64. */
  Capability?: CapabilityType[];
}

export interface CapabilityType {
  /** What it is. */
  Name: CapabilityNameType;
  /** The service that it belongs to. The default is the user's SIP address. */
  Uri?: string;
  /** Whether the endpoint can receive it. */
  Render?: boolean;
  /** Whether it can send it. */
  Capture?: boolean;
  /** Whether it can publish it. */
  Publish?: boolean;
  /** The version of the capability. */
  Version?: number;
}

export type CapabilityNameType =
  | 'text'
  | 'voice'
  | 'video'
  | 'calendar'
  | 'remoteCallControl'
  | 'CCCP'
  | 'gifInk'
  | 'isfInk'
  | 'breakthrough'
  | 'applicationSharing'
  | 'ucs'
  | 'containerIntegrity'
  | 'contentWhiteboard'
  | 'contentPowerPoint'
  | 'contentNativeFile'
  | 'contentPoll'
  | 'contentSharedNotes';

export interface RegisterEndpointResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The lease. */
  Endpoint?: EndpointLeaseType;
}

export interface EndpointLeaseType {
  /** Its id. */
  Id: string;
  /** When it ends, unless it is renewed. */
  ExpiresAt: string;
}

export interface RenewEndpointRequestType {
  /** The endpoint. */
  EndpointId: string;
  /** From 1 to 86,400. The default is 600. */
  LeaseSeconds?: number;
}

export interface RenewEndpointResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The lease. */
  Endpoint?: EndpointLeaseType;
}

export interface EndEndpointRequestType {
  /** The endpoint. */
  EndpointId: string;
}

export interface EndEndpointResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface GetSubscribersRequestType {
  /** The token of the last reply. Without it, the call does not wait. */
  Token?: string;
  /** How long to wait while the reply would have that token. More than 300 counts as 300. */
  WaitSeconds?: number;
}

export interface GetSubscribersResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** Stands for what this reply holds. */
  Token?: string;
  /** Each user who has asked for the categories of this one in the last 30 days. */
  Subscriber?: SubscriberType[];
}

export interface SubscriberType {
  /** Their address. */
  Address: string;
  /** Whether the owner has taken note of them. */
  Acknowledged: boolean;
  /** sameEnterprise or federated. */
  Network: MemberKindType;
  /** Where their most specific membership is, if they have one. */
  Container?: number;
}

export interface AcknowledgeSubscribersRequestType {
  /** The address of each. */
  Subscriber: string[];
}

export interface AcknowledgeSubscribersResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
}

export interface GetProvisioningRequestType {
  /** The categories whose instances are wanted. The default is all. */
  Category?: string[];
}

export interface GetProvisioningResponseMessageType {
  /** Why the call was refused. */
  MessageText?: string;
  /** NoError, or the reason for a refusal. */
  ResponseCode?: ResponseCodeType;
  /** Zero in a refusal, as in Exchange. */
  DescriptiveLinkKey?: number;
  /** Success, or Error for a refusal. */
  ResponseClass: ResponseClassType;
  /** The stamp of the list's version. */
  Stamp?: string;
  /** The contacts and groups. */
  contactList?: ContactListType;
  /** Whether only members of the type user see anything. */
  PrivacyMode?: boolean;
  /** Each container, with its members. */
  Container?: PrivacyContainerType[];
  /** Each of the user's own instances. */
  Instance?: CategoryInstanceType[];
  /** Each live endpoint. */
  Endpoint?: EndpointLeaseType[];
  /** Each user who has asked for the categories of this one in the last 30 days. */
  Subscriber?: SubscriberType[];
  /** Paths and limits. */
  ServerConfiguration?: ServerConfigurationType;
  /** The manifests of containers and categories, which the server enforces. */
  PublicationGrammar?: string;
}

export interface ServerConfigurationType {
  /** Where calls go, below the address of the site. */
  ServicePath: string;
  /** Where the WSDL of these operations is. */
  WsdlPath: string;
  /** Whether the tenant has turned federation on. */
  Federation: boolean;
  /** The most contacts on the list. */
  MaxContacts: number;
  /** The most added groups. */
  MaxGroups: number;
  /** The most contacts in the address book. */
  MaxAddressBook: number;
  /** The most added containers. */
  MaxAddedContainers: number;
  /** The most members, in all containers together. */
  MaxMembers: number;
  /** The most instances. */
  MaxInstances: number;
  /** The most characters in one value. */
  MaxInstanceLength: number;
  /** The most characters in all values together. */
  MaxTotalLength: number;
  /** The most live endpoints. */
  MaxEndpoints: number;
  /** The longest lease. */
  MaxLeaseSeconds: number;
  /** The most characters of values that GetCategories returns, with 200 more counted for each instance. */
  MaxReplyLength: number;
}

export interface RequestServerVersion {
  /** Exchange2013 or later for the IM, persona and photo operations. */
  Version: ExchangeVersionType;
}

export type ExchangeVersionType =
  | 'Exchange2007'
  | 'Exchange2007_SP1'
  | 'Exchange2009'
  | 'Exchange2010'
  | 'Exchange2010_SP1'
  | 'Exchange2010_SP2'
  | 'Exchange2012'
  | 'Exchange2013'
  | 'Exchange2013_SP1'
  | 'Exchange2015'
  | 'Exchange2016'
  | 'V2015_10_05'
  | 'V2016_01_06'
  | 'V2016_04_13'
  | 'V2016_07_13'
  | 'V2016_10_10'
  | 'V2017_01_07'
  | 'V2017_04_14'
  | 'V2017_07_11'
  | 'Exchange2019';

export interface ServerVersionInfo {
  /** First part of the build number. */
  MajorVersion?: number;
  /** Second part of the build number. */
  MinorVersion?: number;
  /** Third part of the build number. */
  MajorBuildNumber?: number;
  /** Fourth part of the build number. */
  MinorBuildNumber?: number;
  /** The schema version of the reply. */
  Version?: string;
}

export interface ExchangeImpersonationType {
  /** A mailbox in the tenant of the caller. */
  ConnectingSID: ConnectingSIDType;
}

export interface ConnectingSIDType {
  /** Its sign-in name, which here is its address. */
  PrincipalName?: string;
  /** Its security identifier. No mailbox here has one. */
  SID?: string;
  /** Its address. */
  PrimarySmtpAddress?: string;
  /** Its address. */
  SmtpAddress?: string;
}
