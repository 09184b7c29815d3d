import { openEngine, tableNames } from './internals.mjs';

/** What the console keeps changes with any call, and is not copied. */
const TRANSIENT_TABLES = ['past_calls', 'sessions'];

/** Every other row of a store, in a form that is equal for equal stores on any engine. */
export async function contentsOf(db) {
  const engine = await openEngine(db);
  const contents = {};
  for (const table of tableNames(engine.dialect).filter((name) => !TRANSIENT_TABLES.includes(name))) {
    contents[table] = (await engine.query.all(`SELECT * FROM ${table}`)).map((row) => JSON.stringify(row)).sort();
  }
  await engine.close();
  return contents;
}
