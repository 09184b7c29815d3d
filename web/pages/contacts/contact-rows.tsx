import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { Badge } from '../../ui/states.js';
import { Avatar } from '../../ui/avatar.js';
import { moveFocus } from '../../ui/focus.js';
import { BLOCKED, type Contact } from './list.js';

interface Props {
  readonly all: readonly Contact[];
  readonly shown: readonly Contact[];
  /** A key that changes with the search text and the selected group. */
  readonly view: string;
  readonly levels: ReadonlyMap<string | undefined, number>;
  readonly onOpen: (id: string) => void;
}

const ROWS_PER_FRAME = 50;

/** How many rows to draw. A new view gets a screenful at once and the rest frame by frame, so typing never waits. */
function useRowCount(view: string, total: number): number {
  const [drawn, setDrawn] = useState({ view, count: ROWS_PER_FRAME });
  const count = drawn.view === view ? drawn.count : ROWS_PER_FRAME;
  useEffect(() => {
    // Once all rows are drawn the limit is lifted, so that a new contact cannot push the focused row off the end.
    setDrawn({ view, count: count < total ? count + ROWS_PER_FRAME : Infinity });
  }, [view, count]);
  return count;
}

export function ContactRows({ all, shown, view, levels, onOpen }: Props): VNode {
  const count = useRowCount(view, shown.length);
  // Preact skips a node that it has already rendered, so typing in the search costs only the rows that come and go.
  const rows = useMemo(() => {
    const row = ({ id, name, address, member, tagged, persona }: Contact): VNode => (
      <li key={id}>
        <button type="button" class="row" onClick={() => onOpen(id)}>
          <Avatar name={name} />
          <span class="who">
            <strong dir="auto">{name}</strong>
            {address !== name && <span class="quiet">{address}</span>}
          </span>
          <span class="work quiet">{[persona.Title, persona.CompanyName].filter(Boolean).join(', ')}</span>
          {tagged && <Badge tone="warn">Tagged</Badge>}
          {levels.get(member) === BLOCKED && <Badge tone="bad">Blocked</Badge>}
        </button>
      </li>
    );
    return new Map(all.map((contact) => [contact, row(contact)]));
  }, [all, levels]);
  return (
    <ul class="rows contacts" aria-label="Contacts" onKeyDown={moveFocus}>
      {shown.slice(0, count).map((contact) => rows.get(contact))}
    </ul>
  );
}
