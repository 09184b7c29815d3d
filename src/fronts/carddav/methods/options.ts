import type { Reply } from '../../../formats/soap/reply.js';
import { allowedMethods } from '../allowed-methods.js';
import { type DavRequest, emptyReply } from '../dav-request.js';
import { nothingHere } from '../resources.js';

/** Every reply has the DAV header, which says that this is CardDAV. */
export function options({ target }: DavRequest): Promise<Reply> {
  if (target.kind === 'unknown') return Promise.reject(nothingHere());
  return Promise.resolve(emptyReply(200, { Allow: allowedMethods(target) }));
}
