import { generatePassword, hashPassword } from '../../core/auth/password.js';
import type { Store } from '../../store/store.js';
import { ENVELOPE_NS, NS } from '../../xml/namespaces.js';

const ADDRESS = 'admin@example.com';

const ADD_A_CONTACT =
  `<s:Envelope xmlns:s="${ENVELOPE_NS['1.1']}"><s:Body><AddNewImContactToGroup xmlns="${NS.m}">` +
  '<ImAddress>bob@example.com</ImAddress><DisplayName>Bob</DisplayName></AddNewImContactToGroup></s:Body></s:Envelope>';

/** Creates an administrator if the store has no users, and returns the lines to print about it. */
export async function createFirstAccount(store: Store, url: string): Promise<string[]> {
  const password = generatePassword();
  const account = await store.accounts.addFirst(ADDRESS, { isAdmin: true, passwordHash: await hashPassword(password) });
  if (!account) return [];
  return [
    '',
    'The store had no users, so it now has an administrator. The password is shown only this once.',
    '',
    `  User:     ${ADDRESS}`,
    `  Password: ${password}`,
    '',
    'To add a first contact, paste this into another terminal:',
    '',
    `curl -u ${ADDRESS}:${password} ${url.includes('[') ? `-g '${url}'` : url} -H 'Content-Type: text/xml' -d '${ADD_A_CONTACT}'`,
    '',
  ];
}
