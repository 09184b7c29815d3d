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
  'GetImListChanges',
  'UpdateImContact',
  'UpdateImGroup',
] as const;

export interface Requests {
  /** Adds a contact by its IM address. A known address gains the group, and the name if one is given. */
  AddNewImContactToGroup: AddNewImContactToGroupRequestType;
  /** Adds a phone contact by its tel URI. */
  AddNewTelUriContactToGroup: AddNewTelUriContactToGroupRequestType;
  /** Puts a contact that is on the list into a group. Repeating it changes nothing. */
  AddImContactToGroup: AddImContactToGroupRequestType;
  /** Takes a contact out of a group. Leaving its last group removes it from the list. */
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
  /** Returns what has changed since a version, or the whole list, and can wait for a change. */
  GetImListChanges: GetImListChangesRequestType;
  /** Changes the fields of a contact that are given. An empty one is cleared. */
  UpdateImContact: UpdateImContactRequestType;
  /** Sets the external URI of a group. */
  UpdateImGroup: UpdateImGroupRequestType;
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
  /** The reply to GetImListChanges. */
  GetImListChanges: GetImListChangesResponseMessageType;
  /** The reply to UpdateImContact. */
  UpdateImContact: UpdateImContactResponseMessageType;
  /** The reply to UpdateImGroup. */
  UpdateImGroup: UpdateImGroupResponseMessageType;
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
  | 'ErrorImContactLimitReached'
  | 'ErrorImGroupDisplayNameAlreadyExists'
  | 'ErrorImGroupLimitReached'
  | 'ErrorImpersonateUserDenied'
  | 'ErrorImpersonationFailed'
  | 'ErrorIncorrectSchemaVersion'
  | 'ErrorInternalServerError'
  | 'ErrorInternalServerTransientError'
  | 'ErrorInvalidArgument'
  | 'ErrorInvalidIdEmpty'
  | 'ErrorInvalidIdMalformed'
  | 'ErrorInvalidImContactId'
  | 'ErrorInvalidImDistributionGroupSmtpAddress'
  | 'ErrorInvalidImGroupId'
  | 'ErrorInvalidOperation'
  | 'ErrorIrresolvableConflict'
  | 'ErrorItemNotFound'
  | 'ErrorNonExistentMailbox'
  | 'ErrorRequestStreamTooBig'
  | 'ErrorSchemaValidation'
  | 'ErrorServerBusy';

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

export interface ItemIdType {
  /** Opaque base64. It is stable and never reused. */
  Id: string;
  /** Changes when the item does. The IM operations ignore it in a request. */
  ChangeKey?: string;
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
  /** The id of the persona. The id of its contact is under Attributions. */
  PersonaId: ItemIdType;
  /** Always Person. */
  PersonaType?: string;
  /** When the contact was added, in UTC. */
  CreationTime?: string;
  /** The name, or else the IM address. Empty for a phone contact with no name. */
  DisplayName?: string;
  /** The name, or else the address or number. */
  DisplayNameFirstLast?: string;
  /** The same as DisplayNameFirstLast. */
  DisplayNameLastFirst?: string;
  /** The name to file under. Empty for a quick contact. */
  FileAs?: string;
  /** How FileAs is made. None for a quick contact. */
  FileAsId?: string;
  /** The IM address, as first spelled. A phone contact has none. */
  ImAddress?: string;
  /** The rank among personas. All have the highest value. */
  RelevanceScore?: number;
  /** The contacts behind the persona. */
  Attributions?: ArrayOfPersonaAttributionsType;
  /** DisplayName, by source. */
  DisplayNames?: ArrayOfStringAttributedValuesType;
  /** FileAsId, by source. */
  FileAsIds?: ArrayOfStringAttributedValuesType;
  /** The number of a phone contact. */
  OtherTelephones?: ArrayOfPhoneNumberAttributedValuesType;
  /** ImAddress, by source. */
  ImAddresses?: ArrayOfStringAttributedValuesType;
  /** Those asked for that the contact has. */
  ExtendedProperties?: ArrayOfExtendedPropertyAttributedValueType;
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

export interface ArrayOfValueAttributionsType {
  /** The Id of a source. */
  Attribution: string[];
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

export interface PersonaPhoneNumberType {
  /** The number, as it was given. */
  Number: string;
  /** Its kind, such as Other. */
  Type: string;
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

export interface ExtendedPropertyType {
  /** The property, as it was asked for. */
  ExtendedFieldURI: PathToExtendedFieldType;
  /** Its value. */
  Value: string;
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

export interface NonEmptyArrayOfBaseItemIdsType {
  /** One id. */
  ItemId: ItemIdType[];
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

export interface RequestServerVersion {
  /** Exchange2013 or later for the IM operations. */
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
