import { Client, type ClientConfig } from 'pg';
import { storeUnavailable } from '../errors.js';
import type { Listener } from './engine.js';

export const NOTIFY = "SELECT pg_notify('ucs', key) FROM json_array_elements_text(?::json) AS key";
const RECONNECT_MS = 250;

/** Listens on a dedicated connection, and keeps reconnecting whenever that is lost. */
export async function listenToPostgres(config: ClientConfig, listener: Listener): Promise<() => void> {
  let current: Client | undefined;
  let stopped = false;

  async function connect(): Promise<void> {
    const client = (current = new Client(config));
    client.on('error', () => undefined).on('notification', ({ payload }) => listener(payload));
    await client.connect();
    client.on('end', reconnect);
    await client.query('LISTEN ucs');
  }

  function reconnect(): void {
    const lost = current;
    setTimeout(() => {
      if (!stopped && current === lost) connect().then(() => listener(), reconnect);
    }, RECONNECT_MS).unref();
  }

  function stop(): void {
    stopped = true;
    current?.end().catch(() => undefined);
  }

  await connect().catch((error: unknown) => {
    stop();
    throw storeUnavailable(error);
  });
  return stop;
}
