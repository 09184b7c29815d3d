import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { ENVELOPE_NS, NS } from '../../src/xml/namespaces.js';
import { type ContactSeed, startServer, type UserSeed } from '../../src/index.js';
import { scratchFile } from './processes.mjs';

/** In `fields`, the load generator puts a new number for each `{n}`. */
export function envelope(operation: string, fields = ''): string {
  return (
    `<s:Envelope xmlns:s="${ENVELOPE_NS['1.1']}" xmlns:m="${NS.m}" xmlns:t="${NS.t}" xmlns:u="${NS.u}">` +
    '<s:Header><t:RequestServerVersion Version="Exchange2013"/></s:Header>' +
    `<s:Body><${operation}>${fields}</${operation}></s:Body></s:Envelope>`
  );
}

export const GET_LIST = envelope('m:GetImItemList');
export const addContact = (address: string, name: string): string =>
  envelope('m:AddNewImContactToGroup', `<m:ImAddress>${address}</m:ImAddress><m:DisplayName>${name}</m:DisplayName>`);
export const ADD_NEW = addContact('new{n}@example.org', 'New {n}');

export const range = (count: number): number[] => [...Array(count).keys()];
export const addressOf = (user: number): string => `user${user}@example.com`;
export const basic = (user: number): string => `Basic ${btoa(`${addressOf(user)}:password`)}`;
export const bearer = (user: number): string => `Bearer token${user}`;

/** The names are unsorted, so that the server has to sort them. */
export function contacts(count: number): ContactSeed[] {
  return range(count).map((n) => ({ address: `contact${n}@example.org`, name: `Contact ${(n * 7919) % 1009}` }));
}

export async function call(url: string, authorization: string, body: string, success = />NoError</): Promise<Buffer> {
  const reply = await new Promise<Buffer>((resolve, reject) => {
    request(url, { method: 'POST', headers: { authorization } }, (response) => resolve(buffer(response)))
      .on('error', reject)
      .end(body);
  });
  if (!success.test(reply.toString())) throw new Error(`A call failed: ${reply.toString().slice(0, 1500)}`);
  return reply;
}

export function expectCount(reply: Buffer, element: string, expected: number): void {
  const found = reply.toString().match(new RegExp(`<(\\w+:)?${element}[ >]`, 'g'))?.length ?? 0;
  if (found !== expected) throw new Error(`A reply has ${found} of ${element}, not ${expected}.`);
}

/** Users have tokens, and the first `withPasswords` of them real passwords too. */
export async function seededStore(users: number, size: number, withPasswords = 0, db = scratchFile()): Promise<string> {
  const server = await startServer({
    db,
    tenants: [{ name: 'Bench', domains: ['example.com'], maxContacts: 1_000_000 }],
  });
  const list = { contacts: contacts(size) };
  const userSeed = (n: number): UserSeed => ({
    address: addressOf(n),
    token: `token${n}`,
    password: n < withPasswords ? 'password' : undefined,
    list,
  });
  // Seeded concurrently, so that the writes share commits.
  await Promise.all(
    range(32).map((worker) =>
      server.seed({
        users: range(users)
          .filter((n) => n % 32 === worker)
          .map(userSeed),
      }),
    ),
  );
  await server.close();
  return db;
}
