import { mailboxKey } from '../../domain/address.js';
import { resourceNamed } from '../../domain/carddav/batches.js';
import {
  type Collection,
  type CollectionState,
  noSuchCollection,
  type VCardResource,
} from '../../domain/carddav/collection.js';
import { Refusal } from '../../domain/refusal.js';
import type { Validators } from '../../formats/dav/conditions.js';
import type { DavRequest } from './dav-request.js';
import { type CollectionPlace, Hrefs, type Target } from './paths.js';

export interface CollectionResource {
  readonly kind: 'collection';
  readonly href: string;
  readonly collection: Collection;
  readonly state: () => Promise<CollectionState>;
  readonly displayName: () => Promise<string>;
}

/** With no `vcard` it stands for any vCard of the collection, for the properties that they all share. */
export interface MemberResource {
  readonly kind: 'vcard';
  readonly href: string;
  readonly collection: Collection;
  readonly vcard?: VCardResource;
  readonly photo?: Buffer;
}

export type Resource =
  | { readonly kind: 'site' | 'root' | 'principals' | 'homes' | 'principal'; readonly href: string }
  | { readonly kind: 'home'; readonly href: string; readonly storedProperties: () => Promise<Map<string, string>> }
  | CollectionResource
  | MemberResource;

function lazily<Value>(load: () => Promise<Value>): () => Promise<Value> {
  let loading: Promise<Value> | undefined;
  return () => (loading ??= load());
}

export const isOwn = ({ call }: DavRequest, { address }: Pick<Target, 'address'>): boolean =>
  address === undefined || address === call.owner.address || mailboxKey(address) === mailboxKey(call.owner.address);

/** Another's principal or home is refused alike whether it exists or not. */
export function checkIsOwn(request: DavRequest, target: Pick<Target, 'address'>): void {
  if (!isOwn(request, target))
    throw new Refusal('denied', 'This URL is not yours. Books that are shared with you are in your own home.');
}

export async function findCollection(request: DavRequest, place: CollectionPlace): Promise<Collection | undefined> {
  checkIsOwn(request, place);
  return place.address === undefined ? request.home.gateway : request.home.find(place.segment);
}

export async function collectionAt(request: DavRequest, place: CollectionPlace): Promise<Collection> {
  const collection = await findCollection(request, place);
  if (!collection) throw noSuchCollection();
  return collection;
}

/** `listed` is its state in the home's listing, if that has been read. */
export function collectionResource(
  { hrefs, home }: DavRequest,
  collection: Collection,
  listed?: CollectionState,
): CollectionResource {
  const state = lazily(async () => listed ?? collection.read((snapshot) => snapshot.state()));
  const displayName = async (): Promise<string> => listed?.displayName ?? home.displayNameOf(collection, await state());
  return { kind: 'collection', href: hrefs.collection(collection), collection, state, displayName };
}

/** Undefined if nothing is there. */
export async function findResource(request: DavRequest, target: Target): Promise<Resource | undefined> {
  const { hrefs, home } = request;
  checkIsOwn(request, target);
  if (target.kind === 'collection' || target.kind === 'vcard') {
    const collection = await findCollection(request, target);
    if (!collection) return undefined;
    if (target.kind === 'collection') return collectionResource(request, collection);
    const { resource: vcard, photo } = await resourceNamed(collection, target.name);
    const href = Hrefs.member(hrefs.collection(collection), target.name);
    return vcard && { kind: 'vcard', href, collection, vcard, photo };
  }
  const { kind } = target;
  if (kind === 'unknown') return undefined;
  if (kind === 'home') return { kind, href: hrefs.home, storedProperties: lazily(() => home.storedProperties()) };
  return { kind, href: kind === 'site' ? `${hrefs.prefix}/` : hrefs[kind] };
}

export const nothingHere = (): Refusal => new Refusal('not-found', 'There is nothing at this URL.');

export async function resourceAt(request: DavRequest, target = request.target): Promise<Resource> {
  const resource = await findResource(request, target);
  if (!resource) throw nothingHere();
  return resource;
}

export const validatorsOf = (resource: Resource | undefined): Validators | undefined =>
  resource && (resource.kind === 'vcard' ? resource.vcard : {});

/** What is directly within a resource, apart from vCards. */
export async function childCollectionsOf(request: DavRequest, { kind }: Resource): Promise<Resource[]> {
  const at = (target: Target): Promise<Resource> => resourceAt(request, target);
  const { address } = request.call.owner;
  if (kind === 'root') return [await at({ kind: 'principals' }), await at({ kind: 'homes' })];
  if (kind === 'principals') return [await at({ kind: 'principal', address })];
  if (kind === 'homes') return [await at({ kind: 'home', address })];
  if (kind !== 'home') return [];
  return (await request.home.list()).map(({ collection, state }) => collectionResource(request, collection, state));
}
