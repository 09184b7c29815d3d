import { startServer } from '../../dist/index.js';
import { Caller, PASSWORD } from './caller.mjs';
import { engine } from './stores.mjs';

export const USERS = {
  ann: { address: 'ann@example.com' },
  bob: { address: 'bob@example.com' },
  bridge: { address: 'bridge@example.com', impersonate: true },
  zoe: { address: 'zoe@other.example', impersonate: true },
};

/** A server with three users in one tenant and one in another, and a Caller for each. */
export async function startWorld(options = {}) {
  const users = [...Object.values(USERS).map((user) => ({ ...user, password: PASSWORD })), ...(options.users ?? [])];
  const server = await startServer({ db: await engine.newThrowawayStore(), cheapPasswords: true, ...options, users });
  const callers = Object.entries(USERS).map(([name, { address }]) => [name, new Caller(server.url, address)]);
  return { server, url: server.url, ...Object.fromEntries(callers) };
}

/** Gives each test of a suite a new world, in the object returned. */
export function useWorld(options) {
  const world = {};
  beforeEach(async () =>
    Object.assign(world, await startWorld(typeof options === 'function' ? await options() : options)),
  );
  afterEach(() => world.server.close());
  return world;
}
