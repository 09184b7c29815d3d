import { Gone, type Refusal } from '../contacts/refusal.js';
import type { ResponseCodeType } from '../contract/types.generated.js';
import { below } from './request.js';

/** The body of every reply whose status is not 200. */
export interface JsonError {
  readonly ResponseClass: 'Error';
  readonly ResponseCode: ResponseCodeType;
  readonly MessageText: string;
  /** The path of the field at fault, where there is one. */
  readonly Field?: string;
  readonly BackOffMilliseconds?: number;
}

/** Any other code is the caller's mistake, and gets 400. */
const STATUSES: Readonly<Record<number, readonly ResponseCodeType[]>> = {
  403: ['ErrorAccessDenied', 'ErrorImpersonateUserDenied'],
  404: ['ErrorFolderNotFound', 'ErrorItemNotFound', 'ErrorNameResolutionNoResults', 'ErrorNonExistentMailbox'],
  409: [
    'ErrorCannotDeleteObject',
    'ErrorImContactLimitReached',
    'ErrorImGroupDisplayNameAlreadyExists',
    'ErrorImGroupLimitReached',
    'ErrorIrresolvableConflict',
    'ErrorQuotaExceeded',
  ],
  429: ['ErrorServerBusy'],
  500: ['ErrorInternalServerError'],
  503: ['ErrorInternalServerTransientError'],
};

export function statusOf(code: ResponseCodeType, refusal?: Refusal): number {
  if (refusal instanceof Gone) return 404;
  return Number(Object.entries(STATUSES).find(([, codes]) => codes.includes(code))?.[0] ?? 400);
}

function* leavesOf(value: unknown, path: string): Generator<[string, unknown]> {
  if (typeof value !== 'object' || value === null) yield [path, value];
  else if (Array.isArray(value))
    for (const [index, item] of value.entries()) yield* leavesOf(item, `${path}[${index}]`);
  else for (const [name, item] of Object.entries(value)) yield* leavesOf(item, below(path, name));
}

/** The rules know values and not fields, so the field is found by the value that they refused. */
export function fieldAtFault({ culprit }: Refusal, request: unknown): string | undefined {
  const leaves = [...leavesOf(request, '')].filter(([path]) => culprit?.field?.test(path) ?? true);
  const value = culprit?.value?.toString().trim();
  if (value === undefined) return culprit?.field?.exec(leaves[0]?.[0] ?? '')?.[0];
  // An item's own id is the end of its id on the wire.
  const [path] =
    leaves.find(([, given]) => String(given).trim() === value) ??
    leaves.find(([at, given]) => at.endsWith('.Id') && String(given).endsWith(value)) ??
    [];
  return path?.replace(/(?<=Id(\[\d+\])?)\.Id$/, '');
}
