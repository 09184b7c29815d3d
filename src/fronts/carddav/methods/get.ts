import { evaluateConditions } from '../../../formats/dav/conditions.js';
import { acceptedVersion, VCARD_CONTENT_TYPE } from '../../../formats/dav/media-types.js';
import { vcardText } from '../../../formats/dav/vcard-text.js';
import type { Reply } from '../../../formats/soap/reply.js';
import { isApple } from '../clients.js';
import { type DavRequest, emptyReply } from '../dav-request.js';
import { checkIfHeader, preconditionFailed } from '../preconditions.js';
import { resourceAt } from '../resources.js';

const FOR_BROWSERS: Reply = {
  status: 200,
  contentType: 'text/plain; charset=utf-8',
  body: Buffer.from('This is a CardDAV URL. Give it to a contacts program.\n'),
};

export async function get(request: DavRequest): Promise<Reply> {
  const resource = await resourceAt(request);
  if (resource.kind !== 'vcard' || !resource.vcard) return FOR_BROWSERS;
  const { vcard, photo } = resource;
  const version = acceptedVersion(request.headers.accept);
  await checkIfHeader(request);
  const headers = {
    ETag: `"${vcard.etag}"`,
    Vary: 'Accept, User-Agent',
    ...(vcard.modifiedAt !== undefined && { 'Last-Modified': new Date(vcard.modifiedAt).toUTCString() }),
  };
  const outcome = evaluateConditions(request.headers, vcard, true);
  if (outcome === 'failed') throw preconditionFailed();
  if (outcome === 'unchanged') return emptyReply(304, headers);
  return {
    status: 200,
    contentType: VCARD_CONTENT_TYPE,
    headers,
    body: Buffer.from(vcardText(vcard, photo, version, isApple(request.headers))),
  };
}
