import { unicodeCasemap } from '../../../formats/dav/collations.js';
import { badRequest } from '../../../formats/dav/dav-refusal.js';
import { statusResponse } from '../../../formats/dav/multistatus.js';
import { davNameOf, xmlDocument } from '../../../formats/dav/names.js';
import { selectionIn } from '../../../formats/dav/property-selection.js';
import { childOf, childrenOf, choiceOf } from '../../../formats/dav/request-xml.js';
import type { Reply } from '../../../formats/soap/reply.js';
import type { XmlElement } from '../../../xml/element.js';
import { type DavRequest, xmlReply } from '../dav-request.js';
import { userNameOf } from '../live-properties.js';
import { grantsOn } from '../privileges.js';
import { hrefsOf, responseFor } from '../properties.js';
import { childCollectionsOf, type Resource } from '../resources.js';

// The reports of RFC 3744. A caller can read only their own principal: other people are found through the gateway.

const ownPrincipal = ({ hrefs }: DavRequest): Resource => ({ kind: 'principal', href: hrefs.principal });

const holdsPrincipal = ({ kind }: Resource): boolean => ['site', 'root', 'principals', 'principal'].includes(kind);

function answer(request: DavRequest, root: XmlElement, found: readonly Resource[], more = ''): Promise<Reply> {
  if ((request.depth ?? '0') !== '0') throw badRequest('This report takes only Depth 0.');
  const selection = selectionIn(root);
  return request.multistatus(async (reply) => {
    for (const resource of found) {
      reply.add(selection ? await responseFor(request, resource, selection) : statusResponse(resource.href, 200));
      if (reply.isFull) await reply.flush();
    }
    reply.add(more);
  });
}

export async function aclPrincipalPropSet(request: DavRequest, root: XmlElement, resource: Resource): Promise<Reply> {
  const addresses = (await grantsOn(request, resource)).flatMap(({ grantee }) => grantee.address ?? []);
  const others = addresses.map((address) => statusResponse(request.hrefs.principalOf(address), 403));
  return answer(request, root, [ownPrincipal(request)], others.join(''));
}

async function collectionsBelow(request: DavRequest, resource: Resource): Promise<Resource[]> {
  const below: Resource[] = [];
  for (const child of await childCollectionsOf(request, resource))
    below.push(child, ...(await collectionsBelow(request, child)));
  return below;
}

/** It looks at collections, and not at vCards. */
export async function principalMatch(request: DavRequest, root: XmlElement, resource: Resource): Promise<Reply> {
  if (childOf(root, 'd:self')) return answer(request, root, holdsPrincipal(resource) ? [ownPrincipal(request)] : []);
  const [property] = childOf(root, 'd:principal-property')?.children ?? [];
  if (!property) throw badRequest('A principal-match needs self, or a principal-property.');
  const found: Resource[] = [];
  for (const each of await collectionsBelow(request, resource))
    if ((await hrefsOf(request, each, davNameOf(property)))?.includes(request.hrefs.principal)) found.push(each);
  return answer(request, root, found);
}

export function principalPropertySearch(request: DavRequest, root: XmlElement, resource: Resource): Promise<Reply> {
  const name = unicodeCasemap(userNameOf(request));
  const results = childrenOf(root, 'd:property-search').flatMap((search) => {
    const [properties = [], match] = [childOf(search, 'd:prop')?.children, childOf(search, 'd:match')];
    if (properties.length === 0 || !match) throw badRequest('A property-search needs a prop and a match.');
    const isInName = name.includes(unicodeCasemap(match.text));
    return properties.map((property) => davNameOf(property) === 'd:displayname' && isInName);
  });
  if (results.length === 0) throw badRequest('The report needs a property-search.');
  // The attribute is Apple's.
  const matches =
    choiceOf(root, 'test', ['allof', 'anyof']) === 'allof' ? !results.includes(false) : results.includes(true);
  const isInScope = holdsPrincipal(resource) || childOf(root, 'd:apply-to-principal-collection-set') !== undefined;
  return answer(request, root, matches && isInScope ? [ownPrincipal(request)] : []);
}

const SEARCHABLE = `<d:principal-search-property><d:prop><d:displayname/></d:prop><d:description xml:lang="en">Name</d:description></d:principal-search-property>`;

export const principalSearchPropertySet = (): Reply =>
  xmlReply(200, xmlDocument('d:principal-search-property-set', SEARCHABLE));
