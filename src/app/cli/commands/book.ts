import type { Command } from 'commander';
import { Books } from '../../../domain/book/books.js';
import { BulkChanges } from '../../../domain/book/bulk-changes.js';
import { type FolderTree, itemCountOf } from '../../../domain/book/folder-tree.js';
import { CONTACTS, type Folder, type FolderId, RECOVERABLE_ITEMS, TOP_FOLDER } from '../../../domain/book/folders.js';
import type { Disposal } from '../../../domain/book/moves.js';
import { cultureFor } from '../../../domain/culture.js';
import type { Mailbox, MailboxView } from '../../../domain/mailbox.js';
import { type AccessLevel, granteeName } from '../../../domain/sharing/grant.js';
import { Sharing } from '../../../domain/sharing/sharing.js';
import { operatorActor, type StoreOptions, subcommand, withExamples, withStore } from '../command.js';
import { counted, printResult, table } from '../output.js';

interface BookFlags extends StoreOptions {
  readonly in?: string;
  readonly to?: string;
  readonly hard?: boolean;
  readonly with?: string;
  readonly write?: boolean;
}

interface BookSummary {
  readonly name: string;
  readonly path: string;
  readonly contacts: number;
  readonly inTrash: boolean;
  readonly sharedWith: readonly { readonly who: string; readonly level: AccessLevel }[];
}

const GRANTEE = "a user or a distribution list of the owner's tenant, or everyone";
const PARENT = 'a book, or / for the top level';

export function bookCommand(program: Command): void {
  const book = program.command('book').description("Manage a user's address books, each named by its name or its path");
  withExamples(book, 'ucs book add ann@example.com Clients');
  const define = (usage: string, description: string, example: string): Command =>
    subcommand(book, usage, description, `ucs book ${usage.replace(/ .*/, '')} ann@example.com ${example}`.trim());

  define('add <address> <name>', 'Add a book', 'Clients')
    .option('--in <parent>', `Where: ${PARENT} (default: Contacts)`)
    .action(add);
  define('list <address>', 'List the books, and what is in the trash', '').action(list);
  define('rename <address> <book> <name>', 'Rename a book', 'Clients Customers').action(rename);
  define('move <address> <book>', 'Move a book, also out of the trash', '"Deleted Items/Clients" --to Contacts')
    .requiredOption('--to <parent>', `Where: ${PARENT}`)
    .action(move);
  define('copy <address> <book> <name>', 'Copy a book with all that is in it', 'Clients "Clients 2026"')
    .option('--in <parent>', `Where: ${PARENT} (default: Contacts)`)
    .action(copy);
  define('empty <address> <book>', 'Move the contacts of a book to the trash', 'Clients')
    .option('--hard', 'Skip the trash. With "Deleted Items", delete the books in it too')
    .action(empty);
  define('remove <address> <book>', 'Move a book to the trash, with all that is in it', 'Clients')
    .option('--hard', 'Skip the trash')
    .action(remove);
  define(
    'share <address> <book>',
    'Share a book, less its private contacts and the books within it',
    'Clients --with everyone',
  )
    .requiredOption('--with <who>', `With whom: ${GRANTEE}`)
    .option('--write', 'Let them add, change and delete its contacts')
    .action((address: string, name: string, flags: BookFlags) =>
      share(address, name, flags, flags.write ? 'write' : 'read'),
    );
  define('unshare <address> <book>', 'End a grant', 'Clients --with everyone')
    .requiredOption('--with <who>', `Whose: ${GRANTEE}`)
    .action((address: string, name: string, flags: BookFlags) => share(address, name, flags, undefined));
}

async function summaryOf(view: MailboxView, { id, name, itemCount }: Folder): Promise<BookSummary> {
  const tree = await view.folders();
  const sharedWith = (await view.grantsOf(id)).map(({ grantee, level }) => ({ who: granteeName(grantee), level }));
  return { name, path: tree.pathOf(id), contacts: itemCount, inTrash: tree.isInTrash(id), sharedWith };
}

const sharingText = ({ sharedWith }: BookSummary): string =>
  sharedWith.map(({ who, level }) => `${who} (${level})`).join(', ');

const parentNamed = (tree: FolderTree, name?: string): FolderId =>
  name === undefined ? CONTACTS : name === '/' ? TOP_FOLDER : tree.getNamed(name).id;

const disposalOf = ({ hard }: BookFlags): Disposal => (hard ? 'hard' : 'trash');

/** One user's books, as a command works on them. */
interface UsersBooks {
  readonly mailbox: Mailbox;
  readonly bulk: BulkChanges;
  /** As it was before the command. */
  readonly tree: FolderTree;
  /** Reads a book as it is now. */
  readonly current: (id: FolderId) => Promise<BookSummary | undefined>;
}

/** Prints the data, or the lines, that `work` resolves to. */
async function withBooks(
  command: string,
  address: string,
  flags: BookFlags,
  work: (books: UsersBooks) => Promise<[data: unknown, ...lines: string[]]>,
): Promise<void> {
  const [data, ...lines] = await withStore(flags, async (store) => {
    const mailbox = store.mailbox(await store.accounts.get(address), operatorActor(`book ${command}`));
    const readTree = (): Promise<FolderTree> => mailbox.withView(cultureFor('en'), (view) => view.folders());
    const current = (id: FolderId): Promise<BookSummary | undefined> =>
      mailbox.withView(cultureFor('en'), async (view) => {
        const folder = (await view.folders()).find(id);
        return folder && summaryOf(view, folder);
      });
    return work({ mailbox, bulk: new BulkChanges(mailbox), tree: await readTree(), current });
  });
  printResult(flags, data, lines);
}

const contactsIn = (folders: readonly Folder[]): string => counted(itemCountOf(folders), 'contact');

function add(address: string, name: string, flags: BookFlags): Promise<void> {
  return withBooks('add', address, flags, async ({ mailbox, tree, current }) => {
    const { id } = await mailbox.change(async (list) => (await Books.of(list)).add(parentNamed(tree, flags.in), name));
    const added = await current(id);
    return [added, `Added the book ${added?.path ?? name}.`];
  });
}

function list(address: string, flags: BookFlags): Promise<void> {
  return withBooks('list', address, flags, async ({ mailbox }) => {
    const books: BookSummary[] = [];
    await mailbox.withView(cultureFor('en'), async (view) => {
      const tree = await view.folders();
      const deleted = tree.trash.filter(({ kind, itemCount }) => kind === 'book' || itemCount > 0);
      for (const book of [...tree.books, ...deleted]) books.push(await summaryOf(view, book));
    });
    const rows = books.map((book) => [book.path, String(book.contacts), sharingText(book)]);
    return [books, ...table(['BOOK', 'CONTACTS', 'SHARED WITH'], rows)];
  });
}

function share(address: string, book: string, flags: BookFlags, level: AccessLevel | undefined): Promise<void> {
  return withBooks(level ? 'share' : 'unshare', address, flags, async ({ mailbox, tree, current }) => {
    const [{ id }, who = ''] = [tree.getNamed(book), flags.with];
    await mailbox.change(async (list) => {
      const sharing = new Sharing(list);
      await sharing.setLevel(id, await sharing.granteeAt(who.toLowerCase() === 'everyone' ? undefined : who), level);
    });
    const shared = await current(id);
    return [shared, `${tree.pathOf(id)} is now shared with ${(shared && sharingText(shared)) || 'nobody'}.`];
  });
}

function rename(address: string, book: string, name: string, flags: BookFlags): Promise<void> {
  return withBooks('rename', address, flags, async ({ mailbox, tree, current }) => {
    const { id } = await mailbox.change(async (list) =>
      (await Books.of(list)).update(tree.getNamed(book).id, { name }),
    );
    const renamed = await current(id);
    return [renamed, `The book is now ${renamed?.path ?? name}.`];
  });
}

function move(address: string, book: string, flags: BookFlags): Promise<void> {
  return withBooks('move', address, flags, async ({ bulk, tree, current }) => {
    const { id } = tree.getNamed(book);
    await bulk.move(id, parentNamed(tree, flags.to));
    const moved = await current(id);
    return [moved, `The book is now ${moved?.path ?? book}.`];
  });
}

function copy(address: string, book: string, name: string, flags: BookFlags): Promise<void> {
  return withBooks('copy', address, flags, async ({ bulk, tree, current }) => {
    const { id } = tree.getNamed(book);
    const made = await current((await bulk.copy(id, parentNamed(tree, flags.in), name)).id);
    return [made, `Added the book ${made?.path ?? name}, with ${contactsIn(tree.subtreeOf(id))}.`];
  });
}

function empty(address: string, book: string, flags: BookFlags): Promise<void> {
  return withBooks('empty', address, flags, async ({ bulk, tree, current }) => {
    const folder = tree.getNamed(book);
    const withSubfolders = folder.kind === 'trash' && flags.hard === true;
    const contacts = contactsIn(withSubfolders ? tree.subtreeOf(folder.id) : [folder]);
    await bulk.empty(folder.id, disposalOf(flags), withSubfolders);
    const isForGood = flags.hard === true || folder.id === RECOVERABLE_ITEMS;
    return [await current(folder.id), isForGood ? `Deleted ${contacts}.` : `Moved ${contacts} to the trash.`];
  });
}

function remove(address: string, book: string, flags: BookFlags): Promise<void> {
  return withBooks('remove', address, flags, async ({ bulk, tree, current }) => {
    const folder = tree.getNamed(book);
    const [before, contacts] = [await current(folder.id), contactsIn(tree.subtreeOf(folder.id))];
    await bulk.delete(folder.id, disposalOf(flags));
    const kept = await current(folder.id);
    if (kept) return [kept, `Moved the book to ${kept.path}, with ${contacts}.`];
    const outcome = flags.hard ? `with ${contacts}` : `and moved ${contacts} to Deletions`;
    return [before, `Deleted the book ${tree.pathOf(folder.id)}, ${outcome}.`];
  });
}
