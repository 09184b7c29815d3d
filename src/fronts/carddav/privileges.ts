import type { Grant } from '../../domain/sharing/grant.js';
import { DavRefusal } from '../../formats/dav/dav-refusal.js';
import { hrefElement } from '../../formats/dav/names.js';
import type { DavRequest } from './dav-request.js';
import type { Resource } from './resources.js';

// The privileges of RFC 3744. They show the grants of a book, which only other protocols can change.

const READ = ['read', 'read-acl', 'read-current-user-privilege-set'];
const CHANGE_VCARDS = ['write-content', 'bind', 'unbind'];
const WRITE = ['write', 'write-properties', ...CHANGE_VCARDS];

const privilegesXml = (names: readonly string[]): string =>
  names.map((name) => `<d:privilege><d:${name}/></d:privilege>`).join('');

function supported(name: string, description: string, ...within: string[]): string {
  const described = `<d:description xml:lang="en">${description}</d:description>`;
  return `<d:supported-privilege>${privilegesXml([name])}${described}${within.join('')}</d:supported-privilege>`;
}

export const SUPPORTED_PRIVILEGES = supported(
  'all',
  'Everything',
  supported(
    'read',
    'Read',
    supported('read-acl', 'Read the grants'),
    supported('read-current-user-privilege-set', "Read one's own privileges"),
  ),
  supported(
    'write',
    'Write',
    supported('write-properties', 'Change properties'),
    supported('write-content', 'Change vCards'),
    supported('bind', 'Add vCards or address books'),
    supported('unbind', 'Delete vCards or address books'),
  ),
  supported('write-acl', 'Change the grants'),
);

/** A read-only book has no privilege of writing at all, since Thunderbird takes any of them for all. */
function privilegesOf(resource: Resource): string[] {
  if (resource.kind === 'home') return [...READ, ...WRITE];
  if (!('collection' in resource) || !resource.collection.canWrite) return READ;
  if (resource.kind === 'vcard') return [...READ, 'write-content'];
  return [...READ, ...(resource.collection.kind === 'own' ? WRITE : CHANGE_VCARDS)];
}

export const currentPrivilegesXml = (resource: Resource): string => privilegesXml(privilegesOf(resource));

/** In the order in which they decide: users, then lists with access before those without, then the tenant. */
export async function grantsOn({ home }: DavRequest, resource: Resource): Promise<Grant[]> {
  const grants = 'collection' in resource ? await home.grantsOf(resource.collection) : [];
  const rank = ({ grantee, level }: Grant): number =>
    2 * ['user', 'list', 'tenant'].indexOf(grantee.kind) + Number(level === 'none');
  return grants.sort((left, right) => rank(left) - rank(right));
}

function ace(principal: string, action: 'grant' | 'deny', privileges: readonly string[]): string {
  return `<d:ace><d:principal>${principal}</d:principal><d:${action}>${privilegesXml(privileges)}</d:${action}><d:protected/></d:ace>`;
}

/** Only the owner of a book sees the entries of others. */
export async function aclXml(request: DavRequest, resource: Resource): Promise<string> {
  const { hrefs } = request;
  const others = (await grantsOn(request, resource)).map(({ grantee: { address }, level }) => {
    const principal = address === null ? '<d:authenticated/>' : hrefElement(hrefs.principalOf(address));
    if (level === 'none') return ace(principal, 'deny', ['all']);
    return ace(principal, 'grant', level === 'write' ? ['read', ...CHANGE_VCARDS] : ['read']);
  });
  return ace(hrefElement(hrefs.principal), 'grant', privilegesOf(resource)) + others.join('');
}

export function needPrivilege(href: string, privilege: string, message: string): DavRefusal {
  const resource = `<d:resource>${hrefElement(href)}${privilegesXml([privilege])}</d:resource>`;
  return new DavRefusal(403, message, `<d:need-privileges>${resource}</d:need-privileges>`, 'denied');
}
