import { type Folder, type FolderId, QUICK_CONTACTS } from '../book/folders.js';
import { type ContactItem, contactItem } from '../book/items.js';
import type { ListVersion, StoredContact } from '../list/model.js';
import type { BookMailbox, MailboxView } from '../mailbox.js';
import { type ChangePosition, hasChanges, type VersionRange } from '../sync/item-versions.js';
import { canSyncFrom } from '../sync/sync-state.js';
import { displayNameOf, storedPropertiesOf } from './book-properties.js';
import {
  type CollectionSnapshot,
  type CollectionState,
  opaqueTag,
  type ResourceSummary,
  type SyncPosition,
  type SyncStep,
  type VCardResource,
} from './collection.js';
import { grantedEtag, grantedResource, ownEtag, ownResource } from './contact-resource.js';
import { membersShownToGrantee } from './granted-members.js';
import { resourceNameFor, resourceNameOf } from './resource-names.js';

type Change = ChangePosition & Omit<SyncStep, 'position'>;
type Phase = (range: VersionRange, after: ChangePosition | undefined, limit: number) => Promise<Change[]>;

const contactsOf = (items: readonly ContactItem[]): StoredContact[] => items.map(({ contact }) => contact);

export function stateOf(mailbox: BookMailbox, { head, granted }: MailboxView, folder: Folder): CollectionState {
  const changedAt = folder.id === QUICK_CONTACTS ? head.stamp : folder.itemsChangedAt;
  return {
    displayName: granted ? `${displayNameOf(folder)} (${mailbox.address})` : displayNameOf(folder),
    ctag: opaqueTag(mailbox.ids.mailboxId, folder.id, changedAt),
    version: head,
    storedProperties: storedPropertiesOf(folder, 'book'),
  };
}

/** A book or the quick contacts, within one read transaction. */
export class FolderSnapshot implements CollectionSnapshot {
  readonly version: Required<ListVersion>;

  constructor(
    private readonly mailbox: BookMailbox,
    private readonly view: MailboxView,
    private readonly folderId: FolderId,
  ) {
    this.version = view.head;
  }

  async state(): Promise<CollectionState> {
    return stateOf(this.mailbox, this.view, (await this.view.folders()).get(this.folderId));
  }

  async pageAfter(id: string, limit: number): Promise<VCardResource[]> {
    return this.resourcesOf(contactsOf(await this.view.contactsIn(this.folderId).pageAfter(id, limit)));
  }

  async summariesAfter(afterId: string, limit: number): Promise<ResourceSummary[]> {
    const { view, folderId } = this;
    if (folderId === QUICK_CONTACTS) return this.pageAfter(afterId, limit);
    const summaries = await view.summariesAfter(folderId, afterId, limit);
    const groups = await this.byIds(summaries.flatMap(({ id, mayHideMembers }) => (mayHideMembers ? id : [])));
    return summaries.map((summary) => {
      const { id, resourceName, modifiedAt } = summary;
      const etag = view.granted ? grantedEtag(summary) : ownEtag(summary);
      return groups.get(id) ?? { id, name: resourceNameFor(id, resourceName), etag, modifiedAt };
    });
  }

  async named(names: readonly string[]): Promise<VCardResource[]> {
    return this.resourcesOf(await this.view.contactsNamed(this.folderId, names));
  }

  canSyncFrom(version: Required<ListVersion>): Promise<boolean> {
    return canSyncFrom(this.view, version, this.folderId);
  }

  /** Removals come first, so that a client never holds one UID under two names. */
  async changes(range: VersionRange, after: SyncPosition | undefined, limit: number): Promise<SyncStep[]> {
    const phases = [this.removals, this.itemChanges('added'), this.itemChanges('changed'), this.regroupings];
    const steps: SyncStep[] = [];
    for (const [phase, read] of phases.entries()) {
      if (phase < (after?.phase ?? 0) || steps.length === limit) continue;
      const changes = await read(range, phase === after?.phase ? after : undefined, limit - steps.length);
      for (const { version, id, ...change } of changes) steps.push({ position: { phase, version, id }, ...change });
    }
    return steps;
  }

  /** A name that is in use again is reported only as changed. */
  private readonly removals: Phase = async (range, after, limit) => {
    const { view, folderId } = this;
    const tombstones = await view.versionsIn(folderId).tombstones(range, limit, after);
    const names = tombstones.map(({ id, resourceName }) => resourceNameFor(id, resourceName));
    const inUse = new Set((await view.contactsNamed(folderId, names)).map(resourceNameOf));
    return tombstones.map(({ version, id }, index) => {
      const name = names[index] ?? '';
      return { version, id, removedName: inUse.has(name) ? undefined : name };
    });
  };

  private itemChanges(kind: 'added' | 'changed'): Phase {
    return async (range, after, limit) => {
      const changes = await this.view.versionsIn(this.folderId).changes(kind, range, limit, after);
      const byId = await this.byIds(changes.map(({ id }) => id));
      return changes.map(({ version, id }) => ({ version, id, resource: byId.get(id) }));
    };
  }

  /** For a grantee, a group's vCard changes when a member comes into view or leaves it. */
  private readonly regroupings: Phase = async (range, after, limit) => {
    const { view, folderId } = this;
    if (!view.granted) return [];
    const versions = view.versionsIn(folderId);
    const hasRemovals = (await versions.tombstones(range, 1)).length > 0;
    if (!hasRemovals && !(await hasChanges(versions, range, ['added']))) return [];
    const changes: Change[] = [];
    for (const group of await view.groupsUnchangedSince(folderId, range.from, after?.id ?? '', limit)) {
      const shown = await membersShownToGrantee(view, group);
      const ids = shown.flatMap(({ contact }) => contact?.id ?? []);
      const mayHaveLost = hasRemovals && shown.length < (group.contactFields?.Members?.length ?? 0);
      const isChanged = mayHaveLost || (await versions.absentAt(range.from, ids)).size > 0;
      changes.push({
        version: 0,
        id: group.id,
        resource: isChanged ? (await this.resourcesOf([group]))[0] : undefined,
      });
    }
    return changes;
  };

  private async byIds(ids: readonly string[]): Promise<Map<string, VCardResource>> {
    const resources = ids.length === 0 ? [] : await this.resourcesOf(contactsOf(await this.view.contacts(ids)));
    return new Map(resources.map((resource) => [resource.id, resource]));
  }

  private async resourcesOf(contacts: readonly StoredContact[]): Promise<VCardResource[]> {
    const { view } = this;
    const resources: VCardResource[] = [];
    for (const contact of contacts) {
      const readPhoto =
        contact.contactFields?.PhotoId === undefined ? undefined : () => view.photoOf(contactItem(contact));
      resources.push(view.granted ? await grantedResource(view, contact, readPhoto) : ownResource(contact, readPhoto));
    }
    return resources;
  }
}
