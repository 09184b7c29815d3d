// All that the tests take from the build besides its public entry, dist/index.js. When a source file moves, only this
// file changes. Nearly every test loads it, so list no module that is slow to load.
import { fileURLToPath } from 'node:url';

export { generateAppPassword } from '../../dist/core/auth/app-password.js';
export { PasswordChecker } from '../../dist/core/auth/password-checker.js';
export { generateToken } from '../../dist/core/auth/token.js';
export { VERIFIERS } from '../../dist/core/auth/verifiers.js';
export { validateAutodiscoverMessage } from '../../dist/formats/soap/autodiscover-validation.js';
export { usualSites } from '../../dist/client/discover.js';
export { consoleFront } from '../../dist/fronts/console/routes.js';
export { AddressBook } from '../../dist/domain/book/address-book.js';
export {
  EMAIL_FIELDS,
  IM_FIELDS,
  listAddressOf,
  PHONE_FIELDS,
  PLACES,
  POSTAL_PARTS,
} from '../../dist/domain/book/contact-fields.js';
export { contactFieldsOf } from '../../dist/domain/book/items.js';
export { replyMemory } from '../../dist/domain/reply/memory.js';
export { ListFeed } from '../../dist/domain/sync/list-feed.js';
export { StateFeed } from '../../dist/domain/sync/state-feed.js';
export { imKeyOf } from '../../dist/domain/transfer/contact-keys.js';
export { MergePlan } from '../../dist/domain/transfer/merge-plan.js';
export { fingerprint } from '../../dist/domain/transfer/receipt.js';
export { loadContract } from '../../dist/formats/contract/contract.js';
export { choicesOf } from '../../dist/formats/contract/order.js';
export { OPERATION_NAMES } from '../../dist/formats/contract/types.generated.js';
export { bufferInput, fileInput, isUnreadableFile } from '../../dist/formats/files/input.js';
export { writeList } from '../../dist/formats/files/write.js';
export { JSON_OPERATIONS } from '../../dist/formats/json/endpoint.js';
export { readVCard } from '../../dist/formats/vcard/read.js';
export { vcardOf } from '../../dist/formats/vcard/write.js';
export { OwnTransfers } from '../../dist/core/transfer/own-transfers.js';
export { importFile } from '../../dist/core/transfer/import.js';
export { Migration } from '../../dist/client/migration/migrate.js';
export { ACCESS_MODES } from '../../dist/fronts/ews/operations/access-modes.js';
export { OPERATIONS } from '../../dist/fronts/ews/operations/table.js';
export { replayScenario } from '../../dist/app/replay/replay.js';
export { findScenarios, loadScenario } from '../../dist/app/replay/scenario.js';
export { databaseWarning } from '../../dist/app/server/database-security.js';
export { launch } from '../../dist/app/server/server.js';
export { resolveSettings } from '../../dist/app/settings/schema.js';
export { readElement } from '../../dist/formats/soap/element-reader.js';
export { parseEnvelope } from '../../dist/formats/soap/envelope.js';
export { validateMessage } from '../../dist/formats/soap/validation.js';
export { PastCalls } from '../../dist/store/past-calls.js';
export { openEngine } from '../../dist/store/engines/open.js';
export { SQLITE_DIALECT } from '../../dist/store/engines/sqlite-file.js';
export { cachedLists } from '../../dist/store/lists/list-cache.js';
export { migrationsAfter, SCHEMA_VERSION, tableNames } from '../../dist/store/migrations/migrations.js';
export { Store } from '../../dist/store/store.js';
export { parseXml as parseWithProduct } from '../../dist/xml/document.js';
export { contentXml } from '../../dist/xml/serialize.js';
export { spansOf } from '../../dist/xml/spans.js';

/** The script of the `ucs` command. */
export const MAIN = fileURLToPath(new URL('../../dist/app/cli/main.js', import.meta.url));

export const loadPostgresEngine = () => import('../../dist/store/engines/postgres-engine.js');
