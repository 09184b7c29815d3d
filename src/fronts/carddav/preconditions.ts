import type { Precondition } from '../../domain/carddav/book-vcards.js';
import { isCurrentToken } from '../../domain/carddav/collection-sync.js';
import { evaluateConditions, type IfCondition, isSameEtag, parseIfHeader } from '../../formats/dav/conditions.js';
import { DavRefusal } from '../../formats/dav/dav-refusal.js';
import type { DavRequest } from './dav-request.js';
import { findResource, isOwn, type Resource, validatorsOf } from './resources.js';

export const preconditionFailed = (
  message = 'A condition of the request does not hold. Read the resource again.',
): DavRefusal => new DavRefusal(412, message, '', 'conflict');

/** The only state tokens are those of sync, since nothing can be locked. */
async function holds({ isNegated, kind, value }: IfCondition, resource: Resource | undefined): Promise<boolean> {
  if (kind === 'etag') return isSameEtag(value, validatorsOf(resource)?.etag) !== isNegated;
  return (resource?.kind === 'collection' && (await isCurrentToken(resource.collection, value))) !== isNegated;
}

export async function checkIfHeader(request: DavRequest): Promise<void> {
  const header = request.header('if');
  if (header === undefined) return;
  for (const { href, conditions } of parseIfHeader(header)) {
    const target = href === undefined ? request.target : request.hrefs.targetOf(href);
    const resource = isOwn(request, target) ? await findResource(request, target) : undefined;
    let isMet = true;
    for (const condition of conditions) isMet &&= await holds(condition, resource);
    if (isMet) return;
  }
  throw preconditionFailed();
}

/**
 * The conditions of a change, for its transaction to check. The If header is checked at once, and the change then
 * needs its target to be as it was before that.
 */
export async function preconditionOf(request: DavRequest): Promise<Precondition> {
  const hasIf = request.headers.if !== undefined;
  const seen = hasIf ? validatorsOf(await findResource(request, request.target)) : undefined;
  await checkIfHeader(request);
  return (current) => {
    const hasChanged = hasIf && current?.etag !== seen?.etag;
    if (hasChanged || evaluateConditions(request.headers, current, false) !== 'met') throw preconditionFailed();
  };
}
