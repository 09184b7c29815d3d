// The fields that came with Exchange 2016, most of them from Microsoft's consumer accounts. They are kept as they are
// given, and have no meaning to this store.

/** Those with a single value, and the type of each. See value-types.ts. */
export const TYPES_OF_2016 = {
  AbchContactId: 'guid',
  AccountName: 'text',
  Cid: 'long',
  Comment: 'longText',
  ContactShortId: 'int',
  ContactType: 'text',
  ConversationGuid: 'guid',
  CreatedBy: 'text',
  Gender: 'text',
  HidePresenceAndProfile: 'boolean',
  ImMri: 'text',
  InviteFree: 'boolean',
  IsAutoUpdateDisabled: 'boolean',
  IsHidden: 'boolean',
  IsMessengerEnabled: 'boolean',
  IsPendingOutbound: 'boolean',
  IsPrivate: 'boolean',
  MobileIMEnabled: 'boolean',
  NotInBirthdayCalendar: 'boolean',
  ObjectId: 'text',
  OtherMri: 'text',
  PartnerNetworkProfilePhotoUrl: 'longText',
  PartnerNetworkThumbnailPhotoUrl: 'longText',
  PassportId: 'long',
  PersonId: 'text',
  PresenceTrustLevel: 'int',
  ProfileLastChanged: 'text',
  ShellContactType: 'text',
  SkypeAuthCertificate: 'longText',
  SkypeContext: 'longText',
  SkypeId: 'text',
  SkypeRelationship: 'text',
  SourceId: 'text',
  SupportGroupFeeds: 'boolean',
  TrustLevel: 'int',
  UnifiedInbox: 'boolean',
  UserTileHash: 'text',
  Wlid: 'text',
  XboxLiveTag: 'text',
  YomiNickname: 'text',
} as const;

export const PLAIN_FIELDS_OF_2016 = Object.keys(TYPES_OF_2016) as (keyof typeof TYPES_OF_2016)[];
/** Lists whose values have several parts. See record-fields.ts. */
export const RECORD_FIELDS = ['AbchEmailAddresses', 'Urls'] as const;
export const LIST_FIELDS_OF_2016 = ['Mris', ...RECORD_FIELDS] as const;
export const FIELDS_OF_2016 = [...PLAIN_FIELDS_OF_2016, ...LIST_FIELDS_OF_2016];
