import type { PropertyChanges } from '../../domain/carddav/book-properties.js';
import { Refusal } from '../../domain/refusal.js';
import { propstat } from '../../formats/dav/multistatus.js';
import { type DavName, element } from '../../formats/dav/names.js';
import { type PropertyUpdates, propertyXml } from '../../formats/dav/property-updates.js';
import { isProtected } from './live-properties.js';

// What PROPPATCH and extended MKCOL share. Both set all of their properties or none.

export interface PropertyFailure {
  readonly names: readonly DavName[];
  readonly status: number;
  readonly condition?: string;
  readonly message: string;
}

export const DISPLAY_NAME = 'd:displayname';

/** `settable` are the protected properties that this request may set all the same. */
export function protectedAmong(updates: PropertyUpdates, settable: readonly DavName[]): PropertyFailure | undefined {
  const names = [...updates.keys()].filter((name) => isProtected(name) && !settable.includes(name));
  const condition = '<d:cannot-modify-protected-property/>';
  return names.length === 0
    ? undefined
    : { names, status: 403, condition, message: 'The property cannot be set here.' };
}

function failureOf(error: unknown, { stored }: PropertyChanges): PropertyFailure {
  if (!(error instanceof Refusal)) throw error;
  const { kind, field = '', message } = error;
  if (field === 'name') return { names: [DISPLAY_NAME], status: 409, message };
  if (kind === 'denied' && field === 'book') return { names: [DISPLAY_NAME], status: 403, message };
  if (field !== 'properties' && !field.startsWith('contactFields')) throw error;
  const names = [...stored].flatMap(([name, value]) => (value === undefined ? [] : name));
  return { names: names.length > 0 ? names : [DISPLAY_NAME], status: 507, message };
}

/** Resolves to the properties that `apply` refused, if any. A book whose display name is removed keeps it. */
export async function applyUpdates(
  updates: PropertyUpdates,
  apply: (changes: PropertyChanges) => Promise<void>,
): Promise<PropertyFailure | undefined> {
  const stored = [...updates].filter(([name]) => !isProtected(name));
  const changes = {
    displayName: updates.get(DISPLAY_NAME)?.text,
    stored: new Map(stored.map(([name, property]) => [name, property && propertyXml(property)])),
  };
  return apply(changes).then(
    () => undefined,
    (error: unknown) => failureOf(error, changes),
  );
}

export function propstatsOf(updates: PropertyUpdates, failure: PropertyFailure | undefined): string {
  const elements = (names: readonly DavName[]): string => names.map((name) => element(name)).join('');
  const others = elements([...updates.keys()].filter((name) => !failure?.names.includes(name)));
  if (!failure) return propstat(others, 200);
  const { names, status, condition, message } = failure;
  return propstat(elements(names), status, condition, message) + (others && propstat(others, 424));
}
