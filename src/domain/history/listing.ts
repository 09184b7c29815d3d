import type { ContactFields } from '../book/contact-fields.js';
import type { FolderTree } from '../book/folder-tree.js';
import type { FolderId } from '../book/folders.js';
import { contactFieldsOf } from '../book/items.js';
import { uidOf } from '../book/uid.js';
import { contactLabel } from '../list/list-effects.js';
import type { MailboxView } from '../mailbox.js';
import { nameKey } from '../text.js';
import type { ContactEntry, HistoryEntry, HistoryRecord, HistoryRows } from './entries.js';

/** One line of a mailbox's history. */
export interface PastChange {
  readonly time: string;
  readonly actor: string;
  readonly protocol: string;
  readonly operation: string;
  /** The path of the folder, or null for a group of the IM list. */
  readonly book: string | null;
  readonly action: 'added' | 'changed' | 'moved' | 'deleted';
  readonly subject: string;
  readonly detail: string;
  /** These two are of a contact. `before` has the fields of the version that was replaced. */
  readonly uid?: string;
  readonly before?: ContactFields;
}

type Description = Omit<PastChange, 'time' | 'actor' | 'protocol' | 'operation'>;

function changedParts({ fields = [], joined = [], left = [] }: ContactEntry): string {
  const names = fields.map((field) =>
    field.startsWith('x:') ? 'extended properties' : field.replace(/^Photo.*/, 'Photo'),
  );
  const parts = [...new Set(names), ...(joined.length + left.length > 0 ? ['its IM groups'] : [])];
  return parts.join(', ') || 'its entry on the IM list';
}

/** `laterLabels` has the contacts and books that were changed or deleted with this entry or after it, by their ids. */
async function describe(
  entry: HistoryEntry,
  view: MailboxView,
  laterLabels: ReadonlyMap<string, string>,
): Promise<Description> {
  const tree = await view.folders();
  const pathOf = (id: FolderId): string =>
    tree.find(id) ? tree.pathOf(id) : (laterLabels.get(id) ?? 'a deleted book');
  if (entry.kind === 'group')
    return { book: null, action: entry.action, subject: `the IM group ${entry.before.name}`, detail: '' };
  if (entry.kind === 'additions') {
    const [first] = entry.count === 1 ? await view.contacts([entry.firstId]) : [];
    const label = laterLabels.get(entry.firstId) ?? (first && contactLabel(first.contact));
    const subject = entry.count === 1 ? (label ?? '1 contact') : `${entry.count} contacts`;
    return { book: pathOf(entry.folderId), action: 'added', subject, detail: '' };
  }
  const { action, movedTo } = entry;
  const detail = movedTo === undefined ? '' : `to ${pathOf(movedTo) || 'the top'}`;
  if (entry.kind === 'book')
    return { book: pathOf(entry.before.id), action, subject: `the book ${entry.before.name}`, detail };
  const { before } = entry;
  return {
    book: pathOf(before.folderId),
    action,
    subject: contactLabel(before),
    detail: action === 'changed' ? changedParts(entry) : detail,
    uid: uidOf(before),
    before: contactFieldsOf(before),
  };
}

/** A book that is in the trash or gone is known by the name that it had. */
async function bookIdNamed(history: HistoryRows, tree: FolderTree, name: string): Promise<FolderId> {
  const book = tree.findNamed(name);
  if (book) return book.id;
  for await (const { entry } of history.newestFirst())
    if (entry.kind === 'book' && nameKey(entry.before.name) === nameKey(name)) return entry.before.id;
  return tree.getNamed(name).id;
}

/** The newest changes of a mailbox or of one book, oldest first. */
export async function pastChanges(
  view: MailboxView,
  history: HistoryRows,
  { book, limit }: { readonly book?: string; readonly limit: number },
): Promise<PastChange[]> {
  const folderId = book === undefined ? undefined : await bookIdNamed(history, await view.folders(), book);
  const records: HistoryRecord[] = [];
  for await (const record of history.newestFirst(folderId)) if (records.push(record) === limit) break;
  const laterLabels = new Map<string, string>();
  for (const { entry } of records.toReversed())
    if (entry.kind === 'book') laterLabels.set(entry.before.id, entry.before.name);
  const changes: PastChange[] = [];
  for (const { at, actor, protocol, operation, entry } of records) {
    const change = {
      time: new Date(at).toISOString(),
      actor,
      protocol,
      operation,
      ...(await describe(entry, view, laterLabels)),
    };
    if (entry.kind === 'contact') laterLabels.set(entry.before.id, change.subject);
    changes.push(change);
  }
  return changes.reverse();
}
