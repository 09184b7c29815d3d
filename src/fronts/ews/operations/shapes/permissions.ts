import type { AccessLevel, Permission } from '../../../../domain/sharing/grant.js';
import type { PermissionSetType, PermissionType } from '../../../../formats/contract/types.generated.js';

type Level = Required<Omit<PermissionType, 'UserId'>>;

const NONE: Level = {
  PermissionLevel: 'None',
  CanCreateItems: false,
  CanCreateSubFolders: false,
  IsFolderOwner: false,
  IsFolderVisible: false,
  IsFolderContact: false,
  EditItems: 'None',
  DeleteItems: 'None',
  ReadItems: 'None',
};
const REVIEWER: Level = { ...NONE, PermissionLevel: 'Reviewer', IsFolderVisible: true, ReadItems: 'FullDetails' };

/** Exchange's level for each of ours, with its rights. */
export const PERMISSION_LEVELS: Readonly<Record<AccessLevel, Level>> = {
  none: NONE,
  read: REVIEWER,
  write: { ...REVIEWER, PermissionLevel: 'Editor', CanCreateItems: true, EditItems: 'All', DeleteItems: 'All' },
};

/** As in Exchange, Default and Anonymous are always there, and come first. */
export function permissionSet(permissions: readonly Permission[]): PermissionSetType {
  const byDefault = permissions.find(({ grantee }) => grantee.kind === 'tenant')?.level ?? 'none';
  const named = permissions.flatMap(({ grantee: { address, name }, level }): PermissionType[] =>
    address === null
      ? []
      : [{ UserId: { PrimarySmtpAddress: address, DisplayName: name ?? address }, ...PERMISSION_LEVELS[level] }],
  );
  const Permission: PermissionType[] = [
    { UserId: { DistinguishedUser: 'Default' }, ...PERMISSION_LEVELS[byDefault] },
    { UserId: { DistinguishedUser: 'Anonymous' }, ...NONE },
    ...named,
  ];
  return { Permissions: { Permission } };
}
