import type { DavRequest } from '../dav-request.js';
import { needPrivilege } from '../privileges.js';
import { resourceAt } from '../resources.js';

export async function acl(request: DavRequest): Promise<never> {
  const { href } = await resourceAt(request);
  throw needPrivilege(href, 'write-acl', 'Books are shared with ucs book share, or over EWS.');
}
