import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { Search } from '../../ui/fields.js';
import { Icon } from '../../ui/icon.js';
import { Page, Panel } from '../../ui/layout.js';
import { Empty, Loading, Problem } from '../../ui/states.js';
import { announce } from '../../ui/toast.js';
import { counted, foldForSearch, bidiIsolate } from '../../ui/format-text.js';
import { Blocked } from './blocked.js';
import { ContactDetails } from './contact-details.js';
import { AddContact } from './contact-dialogs.js';
import { ContactRows } from './contact-rows.js';
import { AddGroup, RemoveGroup, RenameGroup } from './group-dialogs.js';
import { BLOCKED_VIEW, ALL_CONTACTS, GroupPicker } from './group-picker.js';
import { ListMembers } from './list-members.js';
import { BLOCKED, type Group, levelsIn, useContainers, useList } from './list.js';

const TITLE = { title: 'Contacts', about: 'The list that all your clients share. Their changes show here at once.' };

function NoContacts({ search, group }: { search: string; group?: Group }): VNode {
  if (search.trim()) {
    return (
      <Empty icon="search" title="Nobody matches">
        <p>Try a part of a name, an address or a company.</p>
      </Empty>
    );
  }
  return group ? (
    <Empty icon="people" title={`Nobody is in ${bidiIsolate(group.name)}`}>
      <p>Open a contact under All contacts, and choose {group.kind === 'Tagged' ? 'Tag' : 'Move'}.</p>
    </Empty>
  ) : (
    <Empty icon="people" title="No contacts yet">
      <p>
        Choose Add contact, or <a href="#transfer">import a file</a> from Outlook, Lync or a phone.
      </p>
    </Empty>
  );
}

/** Tracks the item that a dialog is open for. If another client removes it, the dialog closes and the page says why. */
function useOpened<Item extends { id: string; name: string }>(
  items: readonly Item[] = [],
): [Item | undefined, (id?: string) => void] {
  const [opened, setOpened] = useState<Item>();
  const current = items.find(({ id }) => id === opened?.id);
  useEffect(() => {
    if (!opened || current) return;
    announce(`${bidiIsolate(opened.name)} is no longer on your list.`);
    setOpened(undefined);
  }, [opened, current]);
  return [current, (wanted) => setOpened(items.find(({ id }) => id === wanted))];
}

export function ContactsPage(): VNode {
  const { value: list, error: listError } = useList();
  const { value: containers, error = listError } = useContainers();
  const levels = useMemo(() => levelsIn(containers ?? []), [containers]);
  const [selection, setSelection] = useState(ALL_CONTACTS);
  const [search, setSearch] = useState('');
  const [open, openContact] = useOpened(list?.contacts);
  const [edited, editGroup] = useOpened(list?.groups);
  const [dialog, setDialog] = useState<'add contact' | 'add group' | 'rename group' | 'remove group'>();
  const problem = <Problem error={error && `${error} This page keeps trying.`} />;
  if (!list || !containers) return <Page {...TITLE}>{error ? problem : <Loading what="your contacts" />}</Page>;

  function show(name: typeof dialog, groupId?: string): void {
    setDialog(name);
    editGroup(groupId);
  }
  const close = (): void => show(undefined);
  const dialogButton = (name: typeof dialog, words: string, tone = ''): VNode => (
    <button type="button" class={tone} onClick={() => show(name, name?.startsWith('add') ? undefined : selection)}>
      {tone === 'primary' && <Icon name="plus" />}
      {words}
    </button>
  );
  function pick(id: string): void {
    setSelection(id);
    setSearch('');
    scrollTo(0, 0);
  }
  // A search covers the whole list, whichever group is selected.
  const words = foldForSearch(search).split(/\s+/).filter(Boolean);
  const group = words.length > 0 ? undefined : list.groups.find(({ id }) => id === selection);
  const showsBlocked = words.length === 0 && selection === BLOCKED_VIEW;
  const shown = list.contacts.filter(
    ({ id, searchText }) => (group?.members.has(id) ?? true) && words.every((word) => searchText.includes(word)),
  );
  const blocked = containers.find(({ Id }) => Id === BLOCKED)?.Member ?? [];

  const groupActions = (group?.kind === 'UserGroup' || group?.kind === 'DG') && [
    dialogButton('rename group', 'Rename group'),
    dialogButton('remove group', 'Remove group', 'wary'),
  ];

  return (
    <Page
      {...TITLE}
      actions={[dialogButton('add group', 'Add group'), dialogButton('add contact', 'Add contact', 'primary')]}
    >
      {problem}
      <div class="contacts-layout">
        <Search label="Search contacts" value={search} onType={setSearch} />
        <GroupPicker
          list={list}
          blockedCount={blocked.length}
          selection={showsBlocked ? selection : (group?.id ?? ALL_CONTACTS)}
          onPick={pick}
        />
        {showsBlocked ? (
          <Blocked members={blocked} />
        ) : (
          <Panel
            title={group?.name ?? (words.length > 0 ? 'Search results' : 'All contacts')}
            about={<span role="status">{group?.smtpAddress ?? counted(shown.length, 'contact')}</span>}
            actions={groupActions}
          >
            {group?.smtpAddress ? (
              <ListMembers key={group.id} address={group.smtpAddress} />
            ) : (
              <>
                <ContactRows
                  all={list.contacts}
                  shown={shown}
                  view={`${selection} ${search}`}
                  levels={levels}
                  onOpen={openContact}
                />
                {shown.length === 0 && <NoContacts search={search} group={group} />}
              </>
            )}
          </Panel>
        )}
      </div>
      {open && (
        <ContactDetails
          contact={open}
          groups={list.groups}
          containers={containers}
          level={levels.get(open.member)}
          onClose={() => openContact()}
        />
      )}
      {dialog === 'add contact' && <AddContact groups={list.groups} chosen={group} onClose={close} />}
      {dialog === 'add group' && <AddGroup onAdded={pick} onClose={close} />}
      {dialog === 'rename group' && edited && <RenameGroup group={edited} onClose={close} />}
      {dialog === 'remove group' && edited && <RemoveGroup group={edited} onClose={close} />}
    </Page>
  );
}
