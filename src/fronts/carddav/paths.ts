import type { Collection } from '../../domain/carddav/collection.js';

export const ROOT_PATH = '/carddav';

/** Where a collection is. The gateway has no `address`, since it is in no home. */
export interface CollectionPlace {
  readonly address?: string;
  readonly segment: string;
}

/** What a path names, whether or not it exists. */
export type Target =
  | { readonly kind: 'site' | 'root' | 'principals' | 'homes' | 'unknown'; readonly address?: undefined }
  | { readonly kind: 'principal' | 'home'; readonly address: string }
  | ({ readonly kind: 'collection' } & CollectionPlace)
  | ({ readonly kind: 'vcard'; readonly name: string } & CollectionPlace);

const UNKNOWN: Target = { kind: 'unknown' };
const ORIGIN = /^https?:\/\/[^/]*/i;

/** The at sign stays as it is, as other servers and most clients leave it. */
const encodeSegment = (segment: string): string => encodeURIComponent(segment).replaceAll('%40', '@');

export const pathIn = (url: string): string => url.replace(ORIGIN, '').replace(/[?#].*/s, '');

function segmentsOf(path: string): string[] | undefined {
  try {
    return path.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return undefined;
  }
}

function targetWithin(place: CollectionPlace, [name, deeper]: readonly string[]): Target {
  if (deeper !== undefined) return UNKNOWN;
  return name === undefined ? { kind: 'collection', ...place } : { kind: 'vcard', ...place, name };
}

/** `path` has no prefix of a proxy. */
export function targetAt(path: string): Target {
  const segments = segmentsOf(path);
  if (!segments) return UNKNOWN;
  const [root, area, address, segment] = segments;
  if (root === undefined) return { kind: 'site' };
  if (`/${root.toLowerCase()}` !== ROOT_PATH) return UNKNOWN;
  if (area === undefined) return { kind: 'root' };
  if (area === 'directory') return targetWithin({ segment: area }, segments.slice(2));
  if (area === 'principals' && segment === undefined)
    return address === undefined ? { kind: 'principals' } : { kind: 'principal', address };
  if (area !== 'books') return UNKNOWN;
  if (address === undefined) return { kind: 'homes' };
  return segment === undefined ? { kind: 'home', address } : targetWithin({ address, segment }, segments.slice(4));
}

/** Writes and reads the hrefs of one caller. They have no host, so they hold whichever way the server is reached. */
export class Hrefs {
  readonly root: string;
  readonly principals: string;
  readonly homes: string;
  readonly home: string;
  readonly principal: string;

  /** `prefix` is the path under which a proxy serves us, or empty. */
  constructor(
    readonly prefix: string,
    address: string,
  ) {
    this.root = `${prefix}${ROOT_PATH}/`;
    this.principals = `${this.root}principals/`;
    this.homes = `${this.root}books/`;
    this.home = `${this.homes}${encodeSegment(address)}/`;
    this.principal = this.principalOf(address);
  }

  principalOf(address: string): string {
    return `${this.principals}${encodeSegment(address)}/`;
  }

  collection({ kind, segment }: Collection): string {
    return `${kind === 'gateway' ? this.root : this.home}${encodeSegment(segment)}/`;
  }

  static member(collectionHref: string, name: string): string {
    return collectionHref + encodeSegment(name);
  }

  /** Reads an href that a client sent. One with no slash at its start is relative to `base`. */
  targetOf(href: string, base = this.root): Target {
    const path = ORIGIN.test(href) || href.startsWith('/') ? pathIn(href) : base + pathIn(href).replace(/^\.\//, '');
    return targetAt(path.startsWith(`${this.prefix}/`) ? path.slice(this.prefix.length) : path);
  }
}
