// The smallest front that the core allows: one JSON object a line, on a plain TCP socket.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { ListFeed } from '../../support/internals.mjs';

async function serveConnection(core, socket) {
  const closed = new AbortController();
  socket.on('close', () => closed.abort()).on('error', () => {});
  const send = (message) => socket.write(`${JSON.stringify(message)}\n`);
  const refuse = ({ kind, field }) => send({ refused: kind, field });
  let credentials = [];
  const request = (operation) => ({
    protocol: 'line',
    operation,
    source: socket.remoteAddress,
    credentials,
    signal: closed.signal,
  });

  const commands = {
    async signIn({ user, password }) {
      credentials = [{ kind: 'password', user, password }];
      send({ signedIn: await core.call(request('SignIn'), ({ caller }) => caller.address) });
    },
    async add({ address }) {
      const contact = await core.call(request('Add'), ({ mailbox }) =>
        mailbox.change((list) => list.addImContact(address)),
      );
      send({ added: contact.address });
    },
    async follow() {
      for await (const { snapshot } of core.subscribe(request('Follow'), [({ mailbox }) => new ListFeed(mailbox)]))
        send({ contacts: snapshot.contacts.map(({ address }) => address).sort() });
    },
  };
  for await (const line of createInterface({ input: socket })) {
    const message = JSON.parse(line);
    commands[message.command](message).catch(refuse);
  }
}

export async function startLineFront(core) {
  const server = createServer((socket) => serveConnection(core, socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
