import { Refusal } from '../../../../domain/refusal.js';
import type { Page, Query } from '../../../../domain/search/find.js';
import type {
  FindFolderParentType,
  FractionalPageViewType,
  IndexedPageViewType,
} from '../../../../formats/contract/types.generated.js';
import { MAX_ITEMS } from './batch.js';

export interface Paging {
  readonly window: Query['window'];
  /** Whether the caller pages from the end, so that a page which is cut short must keep its last entries. */
  readonly fromEnd: boolean;
  /** What the reply says of the page. */
  attributes(page: Page<unknown>): Omit<FindFolderParentType, 'Folders'>;
}

/** The paging elements, of which a request has at most one. */
interface Views {
  readonly IndexedPageItemView?: IndexedPageViewType;
  readonly IndexedPageFolderView?: IndexedPageViewType;
  readonly FractionalPageItemView?: FractionalPageViewType;
  readonly FractionalPageFolderView?: FractionalPageViewType;
  readonly ContactsView?: { readonly MaxEntriesReturned?: number };
}

const VIEWS = [
  'IndexedPageItemView',
  'IndexedPageFolderView',
  'FractionalPageItemView',
  'FractionalPageFolderView',
  'ContactsView',
] as const;

export function pagingOf(request: Views): Paging {
  const view = VIEWS.find((name) => request[name]) ?? 'IndexedPageItemView';
  const indexed = request.IndexedPageItemView ?? request.IndexedPageFolderView;
  const fractional = request.FractionalPageItemView ?? request.FractionalPageFolderView;
  const size = request[view]?.MaxEntriesReturned ?? MAX_ITEMS;
  if (size < 1)
    throw new Refusal('invalid', 'MaxEntriesReturned must be 1 or more.', {
      code: 'ErrorInvalidPagingMaxRows',
      path: `${view}.MaxEntriesReturned`,
    });
  const limit = Math.min(size, MAX_ITEMS);
  if (fractional) return fractionalPaging(fractional, limit, view);
  const { Offset = 0, BasePoint } = indexed ?? {};
  if (Offset < 0)
    throw new Refusal('invalid', 'Offset must be 0 or more.', {
      code: 'ErrorInvalidIndexedPagingParameters',
      path: `${view}.Offset`,
    });
  const fromEnd = BasePoint === 'End';
  return {
    fromEnd,
    window(total) {
      const end = Math.max(0, total - Offset);
      return fromEnd ? { offset: Math.max(0, end - limit), limit: Math.min(limit, end) } : { offset: Offset, limit };
    },
    attributes: ({ entries: { length }, total }) => ({
      IndexedPagingOffset: Math.min(Offset + length, total),
      IncludesLastItemInRange: Offset + length >= total,
      TotalItemsInView: total,
    }),
  };
}

function fractionalPaging({ Numerator, Denominator }: FractionalPageViewType, limit: number, path: string): Paging {
  if (Denominator < 1 || Numerator < 0 || Numerator > Denominator) {
    throw new Refusal('invalid', 'Denominator must be 1 or more, and Numerator from 0 to it.', {
      code: 'ErrorInvalidFractionalPagingParameters',
      path,
    });
  }
  return {
    fromEnd: false,
    window: (total) => ({ offset: Math.floor((total * Numerator) / Denominator), limit }),
    attributes: ({ entries: { length }, offset, total }) => ({
      NumeratorOffset: offset + length,
      AbsoluteDenominator: total,
      IncludesLastItemInRange: offset + length >= total,
      TotalItemsInView: total,
    }),
  };
}
