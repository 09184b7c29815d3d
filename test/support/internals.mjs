// All that the tests take from the build besides its public entry, dist/index.js. When a source file moves, only this
// file changes. Nearly every test loads it, so list no module that is slow to load.
import { fileURLToPath } from 'node:url';

export { VERIFIERS } from '../../dist/auth/verifiers.js';
export { validateAutodiscoverMessage } from '../../dist/autodiscover/validation.js';
export { usualSites } from '../../dist/client/discover.js';
export { consoleFront } from '../../dist/console/routes.js';
export { AddressBook } from '../../dist/contacts/book/address-book.js';
export {
  EMAIL_FIELDS,
  IM_FIELDS,
  listAddressOf,
  PHONE_FIELDS,
  PLACES,
  POSTAL_PARTS,
} from '../../dist/contacts/book/card.js';
export { cardOf } from '../../dist/contacts/book/items.js';
export { ListFeed } from '../../dist/contacts/sync/list-feed.js';
export { keyOf } from '../../dist/contacts/transfer/card-identity.js';
export { fingerprint } from '../../dist/contacts/transfer/receipt.js';
export { loadContract } from '../../dist/contract/contract.js';
export { choicesOf } from '../../dist/contract/order.js';
export { OPERATION_NAMES } from '../../dist/contract/types.generated.js';
export { bufferInput, fileInput, isUnreadableFile } from '../../dist/formats/input.js';
export { writeList } from '../../dist/formats/write.js';
export { JSON_OPERATIONS } from '../../dist/json/endpoint.js';
export { importFile } from '../../dist/migration/import.js';
export { Migration } from '../../dist/migration/migrate.js';
export { ACCESS_MODES } from '../../dist/operations/access-modes.js';
export { OPERATIONS } from '../../dist/operations/table.js';
export { replayScenario } from '../../dist/replay/replay.js';
export { findScenarios, loadScenario } from '../../dist/replay/scenario.js';
export { databaseWarning } from '../../dist/server/database-security.js';
export { launch } from '../../dist/server/server.js';
export { settingsPage } from '../../dist/settings/reference.js';
export { resolveSettings } from '../../dist/settings/schema.js';
export { readElement } from '../../dist/soap/element-reader.js';
export { parseEnvelope } from '../../dist/soap/envelope.js';
export { validateMessage } from '../../dist/soap/validation.js';
export { PastCalls } from '../../dist/store/console/past-calls.js';
export { openEngine } from '../../dist/store/engines/open.js';
export { SQLITE_DIALECT } from '../../dist/store/engines/sqlite-file.js';
export { migrationsAfter, SCHEMA_VERSION, tableNames } from '../../dist/store/migrations.js';
export { Store } from '../../dist/store/store.js';
export { parseXml as parseWithProduct } from '../../dist/xml/document.js';
export { contentXml } from '../../dist/xml/serialize.js';
export { spansOf } from '../../dist/xml/spans.js';

/** The script of the `ucs` command. */
export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
