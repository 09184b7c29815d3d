import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * A loopback proxy in front of the PostgreSQL store at `db`, which counts round trips. One begins whenever a client
 * sends after it has received, so statements that are pipelined count as one.
 */
export async function startRoundTripProxy(db) {
  const url = new URL(db);
  const { hostname, port } = url;
  const sockets = new Set();
  let roundTrips = 0;
  const server = createServer({ noDelay: true }, (client) => {
    const database = connect({ host: hostname, port, noDelay: true });
    let hasReceived = true;
    client.on('data', () => {
      if (hasReceived) roundTrips++;
      hasReceived = false;
    });
    database.on('data', () => (hasReceived = true));
    for (const [from, to] of [
      [client, database],
      [database, client],
    ]) {
      sockets.add(from);
      from.on('error', () => to.destroy()).pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = server.address().port;
  return {
    /** The same store, through the proxy. */
    db: url.href,
    /** How many round trips all connections begin while `work` runs. */
    async during(work) {
      const before = roundTrips;
      await work();
      return roundTrips - before;
    },
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}
