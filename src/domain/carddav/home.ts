import { takesNewContacts } from '../book/creation.js';
import { CONTACTS, type FolderId, QUICK_CONTACTS } from '../book/folders.js';
import type { Culture } from '../culture.js';
import type { Directory } from '../directory.js';
import type { BookMailbox, Mailbox, MailboxView } from '../mailbox.js';
import type { Grant } from '../sharing/grant.js';
import { TimeSlicer } from '../time-slice.js';
import { storedPropertiesOf } from './book-properties.js';
import { type Collection, type CollectionState, noSuchCollection, opaqueTag } from './collection.js';
import { directoryCollection } from './directory-collection.js';
import { FolderSnapshot, stateOf } from './folder-snapshot.js';
import { booksBySegment, parseSharedSegment, SEGMENTS, sharedSegment } from './segments.js';

export interface ListedCollection {
  readonly collection: Collection;
  readonly state: CollectionState;
}

/** The name, or else the name with a prefix that sorts before all the others, both by code points and as people sort. */
function sortingFirst(name: string, others: readonly string[], culture: Culture): string {
  const isFirst = (text: string): boolean => others.every((other) => text < other && culture.compare(text, other) < 0);
  const spaces = Math.max(0, ...others.map((other) => other.length - other.trimStart().length));
  return [name, `!${name}`].find(isFirst) ?? ' '.repeat(spaces + 1) + name;
}

async function isReadable(view: MailboxView, id: FolderId): Promise<boolean> {
  if (view.granted) return view.granted.canRead(id);
  if (id === CONTACTS || id === QUICK_CONTACTS) return true;
  const tree = await view.folders();
  const folder = tree.find(id);
  return folder !== undefined && takesNewContacts(tree, folder);
}

/** All the address books of one user, as a flat list. Make one for each call. */
export class Home {
  constructor(
    private readonly mailbox: Mailbox,
    private readonly directory: Directory,
    private readonly culture: Culture,
  ) {}

  get gateway(): Collection {
    return directoryCollection(this.directory, 'gateway');
  }

  /** Contacts is first by order and by name, since macOS shows only the first. */
  async list(): Promise<ListedCollection[]> {
    const own = await this.mailbox.withView(this.culture, async (view) => {
      const tree = await view.folders();
      return [...booksBySegment(tree), [SEGMENTS.quickContacts, tree.get(QUICK_CONTACTS)] as const].map(
        ([segment, folder]) => ({
          collection: this.ownCollection(segment, folder.id),
          state: stateOf(this.mailbox, view, folder),
        }),
      );
    });
    const all = [...own.slice(0, -1), ...(await this.shared()), ...own.slice(-1)];
    const directory = await this.find(SEGMENTS.directory);
    if (directory) all.push({ collection: directory, state: await directory.read((snapshot) => snapshot.state()) });
    const others = all.slice(1).map(({ state }) => state.displayName);
    return all.map(({ collection, state }, index) => ({
      collection,
      state: index > 0 ? state : { ...state, displayName: sortingFirst(state.displayName, others, this.culture) },
    }));
  }

  async find(segment: string): Promise<Collection | undefined> {
    const { mailbox, directory, culture } = this;
    if (segment === SEGMENTS.contacts) return this.ownCollection(segment, CONTACTS);
    if (segment === SEGMENTS.quickContacts) return this.ownCollection(segment, QUICK_CONTACTS);
    if (segment === SEGMENTS.directory)
      return (await directory.isListed()) ? directoryCollection(directory, 'directory') : undefined;
    const shared = parseSharedSegment(segment);
    if (shared) {
      const owner = await mailbox.sharedBy({ id: shared.ownerId });
      return owner?.withView(culture, (view) =>
        Promise.resolve(view.granted?.canRead(shared.bookId) ? this.sharedBook(owner, view, shared.bookId) : undefined),
      );
    }
    const book = booksBySegment(await mailbox.withView(culture, (view) => view.folders())).get(segment);
    return book && this.ownCollection(segment, book.id);
  }

  /** The name of Contacts depends on those of the others. */
  async displayNameOf(collection: Collection, state: CollectionState): Promise<string> {
    const isContacts = collection.kind === 'own' && collection.folder?.id === CONTACTS;
    return ((isContacts ? (await this.list())[0]?.state : undefined) ?? state).displayName;
  }

  async storedProperties(): Promise<Map<string, string>> {
    const tree = await this.mailbox.withView(this.culture, (view) => view.folders());
    return storedPropertiesOf(tree.get(CONTACTS), 'home');
  }

  /** Empty for any collection but one of the caller's own books. */
  async grantsOf({ kind, folder }: Collection): Promise<Grant[]> {
    return kind === 'own' && folder ? this.mailbox.withView(this.culture, (view) => view.grantsOf(folder.id)) : [];
  }

  private async shared(): Promise<ListedCollection[]> {
    const slicer = new TimeSlicer();
    const listed: ListedCollection[] = [];
    for (const owner of await this.mailbox.sharedMailboxes()) {
      const books = await owner.withView(this.culture, async (view) =>
        (await view.folders()).books.map((book) => ({
          collection: this.sharedBook(owner, view, book.id),
          state: stateOf(owner, view, book),
        })),
      );
      listed.push(...books);
      await slicer.pause();
    }
    return listed;
  }

  private ownCollection(segment: string, id: FolderId): Collection {
    const canWrite = id !== QUICK_CONTACTS;
    return this.collectionOf(this.mailbox, id, { kind: canWrite ? 'own' : 'quickContacts', segment, canWrite });
  }

  private sharedBook(owner: BookMailbox, { granted }: MailboxView, id: FolderId): Collection {
    const segment = sharedSegment(owner.ids.mailboxId, id);
    return this.collectionOf(owner, id, { kind: 'shared', segment, canWrite: granted?.canWrite(id) === true });
  }

  private collectionOf(
    mailbox: BookMailbox,
    id: FolderId,
    details: Pick<Collection, 'kind' | 'segment' | 'canWrite'>,
  ): Collection {
    return {
      ...details,
      id: opaqueTag(mailbox.ids.mailboxId, id),
      folder: { mailbox, id },
      read: (work) =>
        mailbox.withView(this.culture, async (view) => {
          if (!(await isReadable(view, id))) throw noSuchCollection();
          return work(new FolderSnapshot(mailbox, view, id));
        }),
    };
  }
}
