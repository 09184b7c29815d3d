import { type AliasMerge, withAliasesMerged, withMergeUndone } from '../book/alias-merge.js';
import type { ImList } from '../list/im-list.js';
import type { StoredContact } from '../list/model.js';
import type { Receipt } from './receipt.js';

/**
 * Receipts from before schema 13 describe contacts whose MAPI properties were apart from their fields. This shows such
 * contacts in that form while those receipts are rolled back.
 */
export class MergedContacts {
  private readonly merges = new Map<string, AliasMerge>();
  private readonly separated: string[] = [];

  constructor(private readonly list: ImList) {}

  /** Takes each receipt as the rollback reaches it, newest first. */
  async prepareFor({ aliasMerges = [], gains }: Receipt): Promise<void> {
    for (const [id, merge] of aliasMerges) this.merges.set(id, merge);
    for (const { id } of gains) {
      const contact = this.merges.has(id) ? await this.list.rows.storedContact(id) : undefined;
      const earlier = contact && this.beforeMerge(contact);
      this.merges.delete(id);
      if (!contact || !earlier) continue;
      await this.list.revision.changeContact(contact, { contactFields: earlier.contactFields });
      this.separated.push(id);
    }
  }

  /** Undefined if the contact was not merged, or if the user has since changed what was merged. */
  beforeMerge(contact: StoredContact): StoredContact | undefined {
    const merge = this.merges.get(contact.id);
    const contactFields = merge && contact.contactFields && withMergeUndone(contact.contactFields, merge);
    return contactFields ? { ...contact, contactFields } : undefined;
  }

  /** Merges the properties that the rollback has left. */
  async finish(): Promise<void> {
    for (const id of this.separated) {
      const contact = await this.list.rows.storedContact(id);
      if (!contact?.contactFields) continue;
      const contactFields = withAliasesMerged(contact.contactFields);
      if (contactFields !== contact.contactFields) await this.list.revision.changeContact(contact, { contactFields });
    }
  }
}
