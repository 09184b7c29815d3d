// For Mocha's --require: runs the suites on PostgreSQL in place of SQLite. With --parallel, each file gets a new cluster.
import { POSTGRES, switchToPostgres, switchToSqlite } from './postgres.mjs';
import { requireTools } from './tools.mjs';

export const mochaHooks = { beforeAll: [requireTools(POSTGRES), switchToPostgres], afterAll: switchToSqlite };
