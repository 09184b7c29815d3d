import { parseImAddress } from '../../domain/address.js';
import { CONTACTS, DELETED_ITEMS, QUICK_CONTACTS, RECOVERABLE_ITEMS, TOP_FOLDER } from '../../domain/book/folders.js';
import { BUILT_IN_NUMBERS } from '../../domain/list/model.js';
import { PRIVATE_CONTAINER, STANDARD_CONTAINERS } from '../../domain/privacy/containers/manifest.js';
import { nameKey } from '../../domain/text.js';
import type { Engine, Sql } from '../engines/engine.js';
import { ownCardsStamp } from '../privacy/card-stamps.js';
import { findMissingSearchKeys } from './check-keys.js';

export interface CheckResult {
  readonly mailboxes: number;
  readonly problems: readonly string[];
}

const MAX_PROBLEMS_PER_RULE = 20;
const BUILT_INS = Object.entries(BUILT_IN_NUMBERS).map(([kind, number]) => `(kind = '${kind}' AND number = ${number})`);
const IN_NO_CONTAINER = `container NOT IN (${[...STANDARD_CONTAINERS.keys()].join(', ')})
  AND NOT EXISTS (SELECT 1 FROM containers WHERE mailbox_id = held.mailbox_id AND id = container)`;
/** The folders of the trash, and the books in them at any depth. */
const TRASH = `WITH RECURSIVE trash (mailbox_id, id) AS (
  SELECT mailbox_id, id FROM books WHERE id IN ('${DELETED_ITEMS}', '${RECOVERABLE_ITEMS}') OR parent_id = '${DELETED_ITEMS}'
  UNION SELECT books.mailbox_id, books.id FROM trash JOIN books ON books.mailbox_id = trash.mailbox_id AND parent_id = trash.id)`;
const OF_LIST = 'mailbox_id = lists.mailbox_id';

/** Each rule, and a select of the mailboxes that break it. */
const RULES: Readonly<Record<string, string>> = {
  'has no list': 'SELECT id FROM mailboxes EXCEPT SELECT mailbox_id FROM lists',
  'is in a domain that its tenant does not own': `
    SELECT id FROM mailboxes WHERE NOT EXISTS
      (SELECT 1 FROM domains WHERE tenant_id = mailboxes.tenant_id AND address_key LIKE '%@' || domains.name)`,
  'has a wrong count of contacts': `
    SELECT mailbox_id FROM lists WHERE contact_count <> (SELECT count(im_key) FROM contacts WHERE ${OF_LIST})`,
  'has a wrong count in its address book': `
    ${TRASH} SELECT mailbox_id FROM (
      SELECT mailbox_id, book_count AS count FROM lists
      UNION ALL SELECT mailbox_id, -item_count FROM books
      UNION ALL SELECT mailbox_id, item_count FROM trash JOIN books USING (mailbox_id, id)
    ) AS counts GROUP BY mailbox_id HAVING sum(count) <> 0
    UNION SELECT mailbox_id FROM (
      SELECT mailbox_id, id, item_count AS count FROM books
      UNION ALL SELECT mailbox_id, folder_id, -1 FROM contacts WHERE folder_id <> '${QUICK_CONTACTS}'
    ) AS counts GROUP BY mailbox_id, id HAVING sum(count) <> 0`,
  'has a book in a folder that it lacks': `
    SELECT mailbox_id FROM books AS book WHERE parent_id NOT IN ('root', '${TOP_FOLDER}', '${CONTACTS}', '${DELETED_ITEMS}')
      AND NOT EXISTS (SELECT 1 FROM books WHERE mailbox_id = book.mailbox_id AND id = book.parent_id)`,
  'has a contact of the IM list in the trash': `
    ${TRASH} SELECT contacts.mailbox_id FROM trash
    JOIN contacts ON contacts.mailbox_id = trash.mailbox_id AND folder_id = trash.id WHERE im_key IS NOT NULL`,
  'has a stray contact that is not on the list': `
    SELECT mailbox_id FROM contacts WHERE im_key IS NULL AND (folder_id = '${QUICK_CONTACTS}' OR
      EXISTS (SELECT 1 FROM memberships WHERE mailbox_id = contacts.mailbox_id AND contact_id = contacts.id))`,
  'has search keys of a contact that is gone': `
    SELECT mailbox_id FROM contact_keys WHERE NOT EXISTS
      (SELECT 1 FROM contacts WHERE mailbox_id = contact_keys.mailbox_id AND id = contact_keys.id AND folder_id = contact_keys.folder_id)`,
  'has a wrong count of groups': `
    SELECT mailbox_id FROM lists
    WHERE added_group_count <> (SELECT count(*) FROM im_groups WHERE ${OF_LIST} AND kind IN ('user', 'distribution'))`,
  'lacks a built-in group': `
    SELECT mailbox_id FROM lists
    WHERE (SELECT count(*) FROM im_groups WHERE ${OF_LIST} AND (${BUILT_INS.join(' OR ')})) <> ${BUILT_INS.length}`,
  'would give a group number out twice': `
    SELECT mailbox_id FROM lists WHERE next_group_number <= (SELECT max(number) FROM im_groups WHERE ${OF_LIST})`,
  'has a contact that is in no group': `
    SELECT mailbox_id FROM contacts WHERE im_key IS NOT NULL AND NOT EXISTS
      (SELECT 1 FROM memberships WHERE mailbox_id = contacts.mailbox_id AND contact_id = contacts.id)`,
  'has a member in a group that takes none': `
    SELECT mailbox_id FROM im_groups WHERE kind IN ('tagged', 'distribution') AND EXISTS
      (SELECT 1 FROM memberships WHERE mailbox_id = im_groups.mailbox_id AND group_number = im_groups.number)`,
  'has a change log that does not end at its version': `
    SELECT mailbox_id FROM lists WHERE stamp <> coalesce((SELECT stamp FROM changes WHERE ${OF_LIST} ORDER BY version DESC LIMIT 1), '')
      OR version <> (SELECT max(version) FROM changes WHERE ${OF_LIST})`,
  'has a member of a container that it lacks, or of the private one': `
    SELECT mailbox_id FROM container_members AS held WHERE container = ${PRIVATE_CONTAINER} OR ${IN_NO_CONTAINER}`,
  'has an instance in a container that it lacks': `SELECT mailbox_id FROM instances AS held WHERE ${IN_NO_CONTAINER}`,
  'has an instance that would outlive its endpoint or its time': `
    SELECT mailbox_id FROM instances WHERE expire_type <> 'static' AND (expires_at IS NULL OR expire_type <> 'time' AND NOT EXISTS
      (SELECT 1 FROM endpoints WHERE mailbox_id = instances.mailbox_id AND id = coalesce(endpoint_id, id) AND expires_at >= instances.expires_at))`,
  'has a card that no list would show': `
    SELECT mailbox_id FROM instances JOIN mailboxes AS publisher ON publisher.id = mailbox_id
    WHERE category = 'contactCard' AND (facts IS NULL OR ${ownCardsStamp('publisher.tenant_id')} = '')`,
  'has an item or a tombstone of a version that it has not reached': `
    SELECT mailbox_id FROM lists WHERE version < (SELECT max(changed_version) FROM contacts WHERE ${OF_LIST})
      OR version < (SELECT max(changed_version) FROM im_groups WHERE ${OF_LIST})
      OR version < (SELECT max(removed_version) FROM tombstones WHERE ${OF_LIST})`,
  'has a contact whose photo is missing': `
    SELECT mailbox_id FROM (SELECT mailbox_id, photo_id FROM contacts WHERE photo_id IS NOT NULL
      UNION SELECT mailbox_id, photo_id FROM history WHERE photo_id IS NOT NULL EXCEPT SELECT mailbox_id, id FROM contact_photos) AS missing`,
  'has a photo that no contact has or had': `
    SELECT mailbox_id FROM (SELECT mailbox_id, id FROM contact_photos EXCEPT SELECT mailbox_id, photo_id FROM contacts
      EXCEPT SELECT mailbox_id, photo_id FROM history) AS unused`,
  'has a wrong size of its history': `
    SELECT mailbox_id FROM lists WHERE history_bytes <> (SELECT coalesce(sum(size), 0) FROM history WHERE ${OF_LIST})`,
  'shares a book that it lacks, or that is in the trash': `
    ${TRASH} SELECT mailbox_id FROM (SELECT mailbox_id, book_id FROM book_grants
      EXCEPT SELECT * FROM (SELECT mailbox_id, id FROM books EXCEPT SELECT mailbox_id, id FROM trash) AS kept) AS stray`,
  'has a gap in its change log': `
    SELECT mailbox_id FROM changes GROUP BY mailbox_id HAVING count(*) <> max(version) - min(version) + 1`,
};

/** Verifies the engine's files and the rules of every list. Being over a limit is no fault, since limits can be lowered. */
export async function checkStore(engine: Engine): Promise<CheckResult> {
  const integrityProblems = await engine.checkIntegrity();
  return engine.read(async (sql) => {
    const problems = [...integrityProblems];
    for (const [rule, offenders] of Object.entries(RULES)) {
      const select = `SELECT address FROM mailboxes WHERE id IN (${offenders}) ORDER BY address_key LIMIT ${MAX_PROBLEMS_PER_RULE}`;
      for (const { address } of await sql.all<{ address: string }>(select)) problems.push(`${address} ${rule}.`);
    }
    problems.push(
      ...(await wrongKeys(
        sql,
        'contact',
        'contacts',
        'im_address',
        'im_key',
        (address) => parseImAddress(address).key,
      )),
      ...(await wrongKeys(sql, 'group', 'im_groups', 'name', 'name_key', nameKey)),
      ...(await findMissingSearchKeys(sql)).slice(0, MAX_PROBLEMS_PER_RULE),
    );
    return {
      mailboxes: (await sql.get<{ count: number }>('SELECT count(*) AS count FROM mailboxes'))?.count ?? 0,
      problems,
    };
  });
}

/** Uniqueness is enforced on keys, so it holds only if each key is that of its text. */
async function wrongKeys(
  sql: Sql,
  noun: string,
  table: string,
  text: string,
  key: string,
  keyOf: (text: string) => string,
): Promise<string[]> {
  const matches = (row: { text: string; key: string }): boolean => {
    try {
      return keyOf(row.text) === row.key;
    } catch {
      return false;
    }
  };
  const problems: string[] = [];
  const select = `
    SELECT address, item.${text} AS text, item.${key} AS key
    FROM ${table} AS item JOIN mailboxes ON mailboxes.id = item.mailbox_id WHERE item.${key} IS NOT NULL`;
  for await (const rows of sql.batches<{ address: string; text: string; key: string }>(select)) {
    for (const row of rows) {
      if (problems.length < MAX_PROBLEMS_PER_RULE && !matches(row))
        problems.push(`${row.address} has the ${noun} "${row.text}" under a wrong key.`);
    }
  }
  return problems;
}
