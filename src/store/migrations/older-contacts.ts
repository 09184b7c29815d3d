import { type AliasMerge, withAliasesMerged } from '../../domain/book/alias-merge.js';
import { type ContactFields, differingFields, fieldNamesOf, isPrivate } from '../../domain/book/contact-fields.js';
import { storedFieldFor } from '../../domain/book/derived-fields.js';
import { resolveFieldAlias } from '../../domain/book/extended-fields.js';
import { isInBook } from '../../domain/book/folders.js';
import { contactItem } from '../../domain/book/items.js';
import type { StoredContact } from '../../domain/list/model.js';
import type { KeyKind } from '../../domain/search/keys.js';
import { entriesWhere } from '../directory/entries.js';
import type { Engine, Sql } from '../engines/engine.js';
import { type ContactRow, CONTACTS, toContact } from '../lists/contact-row.js';
import { SqlListRows } from '../lists/list-rows.js';
import { CONTACT_KEYS, DIRECTORY_KEYS, SqlKeyIndex } from '../search/key-index.js';

const ROWS_PER_COMMIT = 500;
const NEW_KINDS: readonly KeyKind[] = ['number', 'UrlName'];

const NEXT_MAILBOX = `
  SELECT mailbox_id AS "mailboxId", tenant_id AS "tenantId", last_id AS "lastId"
  FROM pending_upgrades JOIN mailboxes ON id = mailbox_id ORDER BY mailbox_id LIMIT 1`;
const NEXT_CONTACTS = `${CONTACTS} AND id > ? ORDER BY id LIMIT ?`;
const UPDATE_FIELDS = 'UPDATE contacts SET card = ?, is_private = ? WHERE mailbox_id = ? AND id = ?';
const COPY_FIELD_VERSION = `
  INSERT INTO field_versions (mailbox_id, contact_id, field, version)
  SELECT mailbox_id, contact_id, ?, version FROM field_versions WHERE mailbox_id = ? AND contact_id = ? AND field = ?
  ON CONFLICT (mailbox_id, contact_id, field) DO UPDATE SET version = excluded.version
  WHERE excluded.version > field_versions.version`;

interface PendingMailbox {
  readonly mailboxId: string;
  readonly tenantId: string;
  readonly lastId: string;
}

/** Its version and ChangeKey stay, since the user has changed nothing. Resolves to what was merged, if anything was. */
async function upgradeContact(sql: Sql, mailboxId: string, contact: StoredContact): Promise<AliasMerge | undefined> {
  const { id, folderId, contactFields: own } = contact;
  if (!own) return undefined;
  const index = isInBook(contact) ? new SqlKeyIndex(sql, CONTACT_KEYS, [mailboxId, folderId]) : undefined;
  const item = contactItem(contact);
  await index?.addKinds(item, NEW_KINDS);
  const merged = withAliasesMerged(own);
  if (merged === own) return undefined;

  await sql.send(UPDATE_FIELDS, JSON.stringify(merged), Number(isPrivate(merged)), mailboxId, id);
  await index?.replace(id, item.contactFields, contactItem({ ...contact, contactFields: merged }).contactFields);
  const changed = differingFields(own, merged);
  const changedIn = (fields: ContactFields): ContactFields =>
    Object.fromEntries(changed.flatMap((field) => (fields[field] === undefined ? [] : [[field, fields[field]]])));
  const [before, after] = [changedIn(own), changedIn(merged)];
  // An update with an older ChangeKey must still conflict with a change that was made through the property.
  for (const property of fieldNamesOf(before)) {
    const field = storedFieldFor(resolveFieldAlias(property));
    if (field && field !== property) await sql.send(COPY_FIELD_VERSION, field, mailboxId, id, property);
  }
  return { before, after };
}

/** Lets a rollback recognise the merged contacts that an import added or added to. */
async function addReceipt(rows: SqlListRows, merges: ReadonlyMap<string, AliasMerge>): Promise<void> {
  const imported = new Set(
    (await rows.receipts.all()).flatMap(({ contacts, gains }) => [
      ...contacts.map(([id]) => id),
      ...gains.map(({ id }) => id),
    ]),
  );
  const aliasMerges = [...merges].filter(([id]) => imported.has(id));
  if (aliasMerges.length > 0)
    await rows.receipts.insert(0, { contacts: [], groups: [], gains: [], groupGains: [], aliasMerges });
}

/** Upgrades up to `limit` contacts, and after the last one the user's directory entry. Resolves to the rows read. */
async function upgradePart(sql: Sql, { mailboxId, tenantId, lastId }: PendingMailbox, limit: number): Promise<number> {
  const contacts = (await sql.all<ContactRow>(NEXT_CONTACTS, mailboxId, lastId, limit)).map(toContact);
  const merges = new Map<string, AliasMerge>();
  for (const contact of contacts) {
    const merge = await upgradeContact(sql, mailboxId, contact);
    if (merge) merges.set(contact.id, merge);
  }
  if (merges.size > 0) await addReceipt(new SqlListRows(sql, mailboxId), merges);
  if (contacts.length === limit) {
    await sql.run('UPDATE pending_upgrades SET last_id = ? WHERE mailbox_id = ?', contacts.at(-1)?.id ?? '', mailboxId);
    return limit;
  }
  for (const entry of await entriesWhere(sql, tenantId, 'id = ?', mailboxId))
    await new SqlKeyIndex(sql, DIRECTORY_KEYS, [tenantId]).addKinds(entry, NEW_KINDS);
  await sql.run('DELETE FROM pending_upgrades WHERE mailbox_id = ?', mailboxId);
  return contacts.length + 1;
}

/**
 * Completes migration 13 with what SQL cannot do: it moves MAPI properties into their fields, and makes the new search
 * keys. It commits in batches, and resumes at the next open if interrupted. Processes that open the store at once share
 * the work, and none goes on until all is done.
 */
export async function upgradeOlderContacts(engine: Engine): Promise<void> {
  while (await engine.query.get(NEXT_MAILBOX)) {
    await engine.writeDirectory(async (sql) => {
      for (let left = ROWS_PER_COMMIT; left > 0;) {
        const pending = await sql.get<PendingMailbox>(NEXT_MAILBOX);
        if (!pending) return;
        left -= await upgradePart(sql, pending, left);
      }
    });
  }
}
