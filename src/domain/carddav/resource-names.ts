import { defaultUid, idInUid } from '../book/uid.js';
import type { StoredContact } from '../list/model.js';
import { Refusal } from '../refusal.js';
import { isXmlText, MAX_LENGTH } from '../text.js';

// A vCard is served under the file name that a client chose for it, or else under one that is made from its id.

const EXTENSION = '.vcf';

/** Whether the text can be stored, and can be the last segment of a URL. */
export const isResourceName = (name: string): boolean =>
  name.length <= MAX_LENGTH.name && !/^(\s*|\.\.?)$/.test(name) && isXmlText(name);

export function checkResourceName(name: string): void {
  if (isResourceName(name)) return;
  const message = `The last part of the URL must have 1 to ${MAX_LENGTH.name} characters, and no control character.`;
  throw new Refusal('invalid', message, { field: 'resourceName' });
}

/** An import may have stored a name that no URL can have. */
export function resourceNameFor(id: string, chosen?: string | null): string {
  return chosen && isResourceName(chosen) ? chosen : defaultUid(id) + EXTENSION;
}

export const resourceNameOf = ({ id, contactFields }: StoredContact): string =>
  resourceNameFor(id, contactFields?.ResourceName);

/** The id that a name was made from, if it has that form. */
export const idInResourceName = (name: string): string | undefined =>
  name.endsWith(EXTENSION) ? idInUid(name.slice(0, -EXTENSION.length)) : undefined;
