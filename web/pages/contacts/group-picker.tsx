import type { VNode } from 'preact';
import { moveFocus } from '../../ui/focus.js';
import { formatNumber } from '../../ui/format-text.js';
import type { Group, List } from './list.js';

/** The selection is one of these two, or the id of a group. */
export const [ALL_CONTACTS, BLOCKED_VIEW] = ['all', 'blocked'];

interface Props {
  readonly list: List;
  readonly blockedCount: number;
  readonly selection: string;
  readonly onPick: (selection: string) => void;
}

export function GroupPicker({ list, blockedCount, selection: place, onPick }: Props): VNode {
  const entry = (id: string, name: string, count?: number): VNode => (
    <button
      key={id}
      type="button"
      tabIndex={id === place ? 0 : -1}
      aria-current={id === place ? 'true' : undefined}
      onClick={({ currentTarget }) => {
        currentTarget.scrollIntoView({ block: 'nearest', inline: 'nearest' });
        onPick(id);
      }}
    >
      <span dir="auto">{name}</span>
      {count !== undefined && <span class="count">{formatNumber(count)}</span>}
    </button>
  );
  const ofKinds = (...kinds: string[]): VNode[] =>
    kinds.flatMap((wanted) =>
      list.groups
        .filter(({ kind }) => kind === wanted)
        .map(({ id, name, kind, members }: Group) => entry(id, name, kind === 'DG' ? undefined : members.size)),
    );
  const distribution = ofKinds('DG');
  return (
    // One stop for Tab, or 64 groups would stand between the search and its results.
    <div class="groups" role="toolbar" aria-label="Groups" onKeyDown={moveFocus}>
      {entry(ALL_CONTACTS, 'All contacts', list.contacts.length)}
      {ofKinds('Favorites', 'Tagged')}
      {entry(BLOCKED_VIEW, 'Blocked', blockedCount)}
      <p class="caption">Groups</p>
      {ofKinds('UserGroup', 'OtherContacts')}
      {distribution.length > 0 && <p class="caption">Distribution groups</p>}
      {distribution}
    </div>
  );
}
