import { Refusal } from '../../../../domain/refusal.js';
import type { AccessLevel, Permission } from '../../../../domain/sharing/grant.js';
import type { Sharing } from '../../../../domain/sharing/sharing.js';
import type { PermissionSetType, PermissionType } from '../../../../formats/contract/types.generated.js';
import { PERMISSION_LEVELS } from '../shapes/permissions.js';
import { checkCount } from './batch.js';
import { withFieldPaths } from './field-paths.js';

type Rights = Omit<PermissionType, 'UserId' | 'PermissionLevel'>;

const LEVELS = Object.keys(PERMISSION_LEVELS) as AccessLevel[];
const RIGHTS = Object.keys(PERMISSION_LEVELS.none).filter((name) => name !== 'PermissionLevel') as (keyof Rights)[];

/** A right that is left out counts as that of the level `absent`. */
const hasRightsOf = (given: Rights, level: AccessLevel, absent: AccessLevel): boolean =>
  RIGHTS.every((right) => (given[right] ?? PERMISSION_LEVELS[absent][right]) === PERMISSION_LEVELS[level][right]);

function levelOf(given: PermissionType, path: string): AccessLevel {
  const { PermissionLevel: name } = given;
  const level = LEVELS.find((one) =>
    name === 'Custom'
      ? hasRightsOf(given, one, 'none')
      : // exchangelib sends every right as false, unless its caller has set them.
        name === PERMISSION_LEVELS[one].PermissionLevel &&
        (hasRightsOf(given, one, one) || hasRightsOf(given, 'none', 'write')),
  );
  if (level) return level;
  const what = /^(None|Reviewer|Editor|Custom)$/.test(name) ? `${name} with those rights` : name;
  throw new Refusal('invalid', `${what} cannot be held exactly here. Give None, Reviewer or Editor.`, {
    code: 'ErrorInvalidPermissionSettings',
    path,
  });
}

export async function parsePermissions(sharing: Sharing, set: PermissionSetType, root: string): Promise<Permission[]> {
  const { Permission: entries = [] } = set.Permissions;
  checkCount(entries, 'permissions');
  const permissions: Permission[] = [];
  let hasAnonymous = false;
  for (const [index, entry] of entries.entries()) {
    const path = `${root}.Permissions.Permission[${index}]`;
    const { DistinguishedUser: special, PrimarySmtpAddress: address, ExternalUserIdentity } = entry.UserId;
    const level = levelOf(entry, path);
    if ((special === undefined) === (address === undefined) || ExternalUserIdentity !== undefined)
      throw new Refusal('invalid', 'A UserId needs either a PrimarySmtpAddress or a DistinguishedUser.', {
        code: 'ErrorInvalidUserInfo',
        path: `${path}.UserId`,
      });
    if (special !== 'Anonymous') {
      const grantee = await withFieldPaths({ grantee: `${path}.UserId` }, () => sharing.granteeAt(address));
      permissions.push({ grantee, level });
    } else if (level !== 'none')
      throw new Refusal('invalid', 'Anonymous can be given only None.', {
        code: 'ErrorInvalidPermissionSettings',
        path,
      });
    else if (hasAnonymous)
      throw new Refusal('invalid', 'Anonymous is given twice.', { code: 'ErrorDuplicateUserIdsSpecified', path });
    else hasAnonymous = true;
  }
  await withFieldPaths({ grantee: root }, () => sharing.checkPermissions(permissions));
  return permissions;
}
