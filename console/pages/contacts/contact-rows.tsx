import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Badge } from '../../ui/states.js';
import { Avatar } from '../../ui/avatar.js';
import { BLOCKED, type Contact } from './list.js';

interface Props {
  readonly all: readonly Contact[];
  readonly shown: readonly Contact[];
  readonly levels: ReadonlyMap<string | undefined, number>;
  readonly onOpen: (id: string) => void;
}

function moveFocus(event: KeyboardEvent): void {
  const row = (event.target as HTMLElement).closest('li');
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.querySelector('button')?.focus();
}

export function ContactRows({ all, shown, levels, onOpen }: Props): VNode {
  // Preact passes over a node that it has seen, so a keystroke in the search costs only the rows that come and go.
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
      {shown.map((contact) => rows.get(contact))}
    </ul>
  );
}
