import { MAX_PHOTO_BYTES } from '../../domain/book/contact-photo.js';
import type { Collection } from '../../domain/carddav/collection.js';
import { resourceNameFor } from '../../domain/carddav/resource-names.js';
import { encodeSyncToken } from '../../domain/carddav/sync-token.js';
import { COLLATIONS } from '../../formats/dav/collations.js';
import { VERSIONS } from '../../formats/dav/media-types.js';
import { type DavName, element } from '../../formats/dav/names.js';
import { MAX_PHOTO_LINE_BYTES } from '../../formats/dav/uploaded-vcard.js';
import { escapeXml } from '../../xml/escape.js';
import type { DavRequest } from './dav-request.js';
import { Hrefs } from './paths.js';
import { aclXml, currentPrivilegesXml, SUPPORTED_PRIVILEGES } from './privileges.js';
import type { CollectionResource, Resource } from './resources.js';
import { reportsOf } from './supported-reports.js';

/** XML, or a list of hrefs. Undefined if the resource lacks the property. */
export type PropertyValue = string | readonly string[] | undefined;

type Reader<Holder = Resource> = (resource: Holder, request: DavRequest) => Promise<PropertyValue> | PropertyValue;

const ofPrincipal =
  (read: (request: DavRequest) => PropertyValue): Reader =>
  ({ kind }, request) =>
    kind === 'principal' ? read(request) : undefined;

const ofCollection =
  (read: Reader<CollectionResource>): Reader =>
  (resource, request) =>
    resource.kind === 'collection' ? read(resource, request) : undefined;

const ofSynced = (read: Reader<CollectionResource>): Reader =>
  ofCollection((resource, request) => (resource.collection.kind === 'gateway' ? undefined : read(resource, request)));

function resourceType(resource: Resource): string {
  if (resource.kind === 'vcard') return '';
  if (resource.kind === 'principal') return '<d:collection/><d:principal/>';
  if (resource.kind !== 'collection') return '<d:collection/>';
  return `<d:collection/><card:addressbook/>${resource.collection.kind === 'gateway' ? '<card:directory/>' : ''}`;
}

export const userNameOf = ({ call: { owner } }: DavRequest): string => owner.name ?? owner.address;

async function displayName(resource: Resource, request: DavRequest): Promise<PropertyValue> {
  if (resource.kind === 'collection') return escapeXml(await resource.displayName());
  return resource.kind === 'principal' || resource.kind === 'home' ? escapeXml(userNameOf(request)) : undefined;
}

function owner(resource: Resource, { hrefs }: DavRequest): string[] {
  if (!('collection' in resource))
    return resource.kind === 'home' || resource.kind === 'principal' ? [hrefs.principal] : [];
  const folder: Collection['folder'] = resource.collection.folder;
  return folder ? [hrefs.principalOf(folder.mailbox.address)] : [];
}

const supportedReports = (resource: Resource): string =>
  reportsOf(resource)
    .map((name) => element('d:supported-report', element('d:report', element(name))))
    .join('');

const SUPPORTED_ADDRESS_DATA = VERSIONS.map(
  (version) => `<card:address-data-type content-type="text/vcard" version="${version}"/>`,
).join('');
const SUPPORTED_COLLATIONS = [...COLLATIONS.keys()].map((name) => element('card:supported-collation', name)).join('');

/** The properties that we work out. Those that differ between the vCards of a book are in vcard-properties.ts. */
export const LIVE_PROPERTIES: ReadonlyMap<DavName, Reader> = new Map(
  Object.entries<Reader>({
    'd:resourcetype': resourceType,
    'd:displayname': displayName,
    'd:supported-report-set': supportedReports,
    'd:current-user-principal': (_, { hrefs }) => [hrefs.principal],

    'd:owner': owner,
    'd:current-user-privilege-set': currentPrivilegesXml,
    'd:supported-privilege-set': () => SUPPORTED_PRIVILEGES,
    'd:acl': (resource, request) => aclXml(request, resource),
    'd:acl-restrictions': () => '<d:no-invert/>',
    'd:inherited-acl-set': () => [],
    'd:principal-collection-set': (_, { hrefs }) => [hrefs.principals],

    'd:principal-URL': ofPrincipal(({ hrefs }) => [hrefs.principal]),
    'd:alternate-URI-set': ofPrincipal(({ call }) => [`mailto:${call.owner.address}`]),
    'd:group-membership': ofPrincipal(() => []),
    'card:addressbook-home-set': ofPrincipal(({ hrefs }) => [hrefs.home]),
    'card:directory-gateway': ofPrincipal(({ hrefs, home }) => [hrefs.collection(home.gateway)]),
    'card:principal-address': ofPrincipal(({ hrefs, home, call }) => [
      Hrefs.member(hrefs.collection(home.gateway), resourceNameFor(call.owner.id)),
    ]),

    'cs:getctag': ofSynced(async ({ state }) => (await state()).ctag),
    'd:sync-token': ofSynced(async ({ collection, state }) =>
      encodeSyncToken(collection, { from: (await state()).version }),
    ),
    'card:supported-address-data': ofCollection(() => SUPPORTED_ADDRESS_DATA),
    'card:supported-collation-set': (resource) => ('collection' in resource ? SUPPORTED_COLLATIONS : undefined),
    'card:max-resource-size': ofCollection((_, { settings }) =>
      String(settings.maxRequestBytes + MAX_PHOTO_LINE_BYTES),
    ),
    'card:max-image-size': ofCollection(() => String(MAX_PHOTO_BYTES)),
  }),
);

/** Those that `allprop` gives. The RFCs keep the others out of it. */
export const LIVE_IN_ALLPROP: readonly DavName[] = ['d:resourcetype', 'd:displayname'];

/** Whether no client may store a property of this name. */
export const isProtected = (name: DavName): boolean =>
  name.startsWith('d:') || name === 'card:address-data' || LIVE_PROPERTIES.has(name);
