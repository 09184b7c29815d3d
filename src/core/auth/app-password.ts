import { randomBytes } from 'node:crypto';
import type { NewToken } from '../../store/directory/tokens.js';
import { ha1Hashes } from './digest-hashes.js';
import { ntlmDigest } from './ntlm.js';
import { generatePassword } from './password.js';

/**
 * NTLM and Digest need fast hashes, which only a password of 128 random bits can afford.
 * `addresses` are the known spellings of the user's address.
 */
export async function generateAppPassword(addresses: readonly string[]): Promise<NewToken & { password: string }> {
  const password = generatePassword();
  return {
    password,
    id: randomBytes(6).toString('hex'),
    digest: await ntlmDigest(password),
    ha1Hashes: ha1Hashes(addresses, password),
  };
}
