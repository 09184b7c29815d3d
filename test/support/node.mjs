import pino from 'pino';
import { launch, resolveSettings } from './internals.mjs';
import { newStore } from './stores.mjs';
import { startWorld } from './world.mjs';

/** A store with the users of a world, and no server on it. */
export async function seededStore(seed) {
  const db = await newStore();
  await (await startWorld({ ...seed, db })).server.close();
  return db;
}

/** Gives a suite a function that starts a node in this process, with any settings. Each is closed after its test. */
export function useNodes() {
  const nodes = [];
  afterEach(() => Promise.all(nodes.splice(0).map((node) => node.close())));
  return async (db, settings) => {
    const logged = [];
    const log = pino({ level: 'debug' }, { write: (line) => logged.push(line) });
    const node = await launch(resolveSettings({ db, port: 0, shutdownSeconds: 1, ...settings }, {}), log);
    nodes.push(node);
    return { ...node, logged };
  };
}
