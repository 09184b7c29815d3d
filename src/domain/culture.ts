import { LRUCache } from 'lru-cache';
import type { BuiltInKind } from './list/model.js';
import { nameKey } from './text.js';

type GroupNames = Readonly<Record<BuiltInKind, string>>;

export interface Culture {
  readonly tag: string;
  readonly groupNames: GroupNames;
  readonly compare: (left: string, right: string) => number;
  /** Whether it sorts otherwise than English, as Swedish does with å. */
  readonly hasOwnOrder: () => boolean;
}

export const ENGLISH_NAMES: GroupNames = { otherContacts: 'Other Contacts', tagged: 'Tagged', favorites: 'Favorites' };

const GROUP_NAMES = new Map<string, GroupNames>([
  ['en', ENGLISH_NAMES],
  ['de', { otherContacts: 'Andere Kontakte', tagged: 'Markiert', favorites: 'Favoriten' }],
  ['es', { otherContacts: 'Otros contactos', tagged: 'Etiquetados', favorites: 'Favoritos' }],
  ['fr', { otherContacts: 'Autres contacts', tagged: 'Marqués', favorites: 'Favoris' }],
  ['ja', { otherContacts: 'その他の連絡先', tagged: 'タグ付き', favorites: 'お気に入り' }],
]);

const BUILT_IN_BY_NAME = new Map(
  [...GROUP_NAMES.values()].flatMap((names) =>
    Object.entries(names).map(([kind, name]) => [nameKey(name), kind as BuiltInKind]),
  ),
);

/** Looks in every culture, since a list must not show one name twice when it is read in another. */
export function builtInKindNamed(name: string): BuiltInKind | undefined {
  return BUILT_IN_BY_NAME.get(nameKey(name));
}

const cultures = new LRUCache<string, Culture>({ max: 64, memoMethod: createCulture });

/** Falls back to English for an unknown or invalid tag. */
export function cultureFor(tag = 'en'): Culture {
  return cultures.memo(tag.length > 35 ? 'en' : tag.toLowerCase());
}

/** A language whose collation differs from English sorts at least one of these differently. */
const COLLATION_SAMPLES =
  'aa áa äa åa ąa ăa az ch cs ča ça cz ða dz ëa ga ğa gz hz ıa ia iz ja łz lz ña nz öa øa őa oz ša șa sz üa uz ya ža zz б й ё я 阿 一 中 가'.split(
    ' ',
  );

function createCulture(tag: string): Culture {
  const groupNames = GROUP_NAMES.get(tag.split('-')[0] ?? '') ?? ENGLISH_NAMES;
  let collator: Intl.Collator | undefined;
  let hasOwnOrder = tag === 'en' ? false : undefined;
  const compare = (left: string, right: string): number => (collator ??= collatorFor(tag)).compare(left, right);
  const sorted = (by: Culture['compare']): string => COLLATION_SAMPLES.toSorted(by).join();
  return {
    tag,
    groupNames,
    compare,
    hasOwnOrder: () => (hasOwnOrder ??= sorted(compare) !== sorted(cultureFor().compare)),
  };
}

function collatorFor(tag: string): Intl.Collator {
  try {
    // Naming English keeps the machine's own locale from being the fallback.
    return new Intl.Collator([tag, 'en']);
  } catch {
    return new Intl.Collator('en');
  }
}
