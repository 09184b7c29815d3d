import type { Version } from '../vcard/versions.js';
import { DavRefusal } from './dav-refusal.js';

export const VERSIONS: readonly Version[] = ['3.0', '4.0'];
export const VCARD_CONTENT_TYPE = 'text/vcard; charset=utf-8';

const SUPPORTED = 'An address book holds text/vcard, in version 3.0 or 4.0.';

/** The other two are what older clients call a vCard. */
export const isVCardType = (type: string): boolean => /^\s*text\/(vcard|x-vcard|directory)\s*(;|$)/i.test(type);

/** The RFC allows either status. An upload must get 409, since after a 403 DAVx5 would sync nothing more. */
export const unsupportedAddressData = (status: 403 | 409 = 409): DavRefusal =>
  new DavRefusal(status, SUPPORTED, '<card:supported-address-data/>');

/** The quality that an Accept header gives a version: that of the most exact range that covers it. */
function qualityOf(ranges: readonly string[], version: Version): { quality: number; exactness: number } {
  let best = { quality: 0, exactness: -1 };
  for (const range of ranges) {
    const named = /;\s*version\s*=\s*"?([\d.]+)/i.exec(range)?.[1];
    const isCovered = isVCardType(range) || /^\s*(\*|text)\/\*/i.test(range);
    const exactness = named ? 2 : Number(isVCardType(range));
    if (isCovered && (named ?? version) === version && exactness > best.exactness)
      best = { quality: Number(/;\s*q\s*=\s*(\d(?:\.\d*)?)/i.exec(range)?.[1] ?? 1), exactness };
  }
  return best;
}

/** 3.0, unless the Accept header prefers 4.0. */
export function acceptedVersion(accept: string | undefined): Version {
  if (!accept?.trim()) return '3.0';
  const ranges = accept.split(',');
  const [older, newer] = [qualityOf(ranges, '3.0'), qualityOf(ranges, '4.0')];
  if (older.quality === 0 && newer.quality === 0)
    throw new DavRefusal(406, SUPPORTED, '<card:supported-address-data-conversion/>');
  return (newer.quality - older.quality || newer.exactness - older.exactness) > 0 ? '4.0' : '3.0';
}
