import type { Refusal, RefusalCode } from '../contacts/refusal.js';
import { below } from './request.js';

const ITEM = /^.*?(Item|Persona)Id(\[\d+\])?(?=\.)/;
const FOLDER = /^\w*FolderIds?/;
const PROPERTIES = /^.*?(Updates|Items\.\w+\[\d+\]|Restriction)/;

/** Where a code tells by itself which part of a request it is about. */
const PLACES: Readonly<Partial<Record<RefusalCode, RegExp>>> = {
  ErrorCannotCreateContactInNonContactFolder: FOLDER,
  ErrorCannotDeleteObject: ITEM,
  ErrorCannotUseFolderIdForItemId: ITEM,
  ErrorCannotUseItemIdForFolderId: FOLDER,
  ErrorChangeKeyRequiredForWriteOperations: ITEM,
  ErrorFolderNotFound: FOLDER,
  ErrorIncorrectUpdatePropertyCount: PROPERTIES,
  ErrorInvalidExtendedProperty: /^.*Extended(FieldURI|Property)(\[\d+\])?/,
  ErrorInvalidExtendedPropertyValue: PROPERTIES,
  ErrorInvalidFractionalPagingParameters: /^Fractional\w+/,
  ErrorInvalidId: ITEM,
  ErrorInvalidImDistributionGroupSmtpAddress: /^SmtpAddress/,
  ErrorInvalidIndexedPagingParameters: /^.*Offset$/,
  ErrorInvalidPagingMaxRows: /^.*MaxEntriesReturned$/,
  ErrorInvalidPropertyAppend: PROPERTIES,
  ErrorInvalidPropertyDelete: PROPERTIES,
  ErrorInvalidPropertySet: PROPERTIES,
  ErrorInvalidRestriction: /^\w*Restriction/,
  ErrorInvalidSyncStateData: /^SyncState/,
  ErrorInvalidValueForProperty: PROPERTIES,
  ErrorIrresolvableConflict: /^.*ChangeKey$/,
  ErrorItemNotFound: ITEM,
  ErrorRestrictionTooComplex: /^\w*Restriction/,
  ErrorUnsupportedPathForQuery: /^\w*Restriction/,
  ErrorUnsupportedPathForSortGroup: /^SortOrder/,
  ErrorUpdatePropertyMismatch: PROPERTIES,
};

function* leavesOf(value: unknown, path: string): Generator<[string, string]> {
  if (value === null) return;
  if (typeof value !== 'object') yield [path, (value as string | number | boolean).toString().trim()];
  else if (Array.isArray(value))
    for (const [index, item] of value.entries()) yield* leavesOf(item, `${path}[${index}]`);
  else for (const [name, item] of Object.entries(value)) yield* leavesOf(item, below(path, name));
}

/** The rules know values and not fields, so the field is found by the value that they refused, or else by its place. */
export function fieldAtFault({ code, culprit }: Refusal, request: unknown): string | undefined {
  const place = culprit?.field ?? PLACES[code];
  const leaves = [...leavesOf(request, '')];
  const likely = leaves.filter(([path]) => place?.test(path));
  const value = culprit?.value?.toString().trim();
  if (value === undefined) return place?.exec(likely[0]?.[0] ?? '')?.[0];
  // Two fields may hold one value. An item's own id is the end of its id on the wire.
  const [path] =
    [...likely, ...leaves].find(([, given]) => given === value) ??
    leaves.find(([at, given]) => value !== '' && at.endsWith('.Id') && given.endsWith(value)) ??
    [];
  return path?.replace(/(?<=Id(\[\d+\])?)\.Id$/, '');
}
