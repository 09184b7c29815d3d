import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** The base-2 logarithm of scrypt's N: 32 MiB and about a tenth of a second. Each hash records its own. */
export const STANDARD_COST = 15;

const KEY_BYTES = 32;
const HASH = /^scrypt\$(\d+)\$([\w-]+)\$([\w-]+)$/;

function derive(password: string, salt: Buffer, cost: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { N: 2 ** cost, r: 8, p: 1, maxmem: 2 ** (cost + 11) + 2 ** 20 };
    // Keyboards and toolkits differ in how they compose accents.
    scrypt(password.normalize('NFC'), salt, KEY_BYTES, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

function format(cost: number, salt: Buffer, key: Buffer): string {
  return `scrypt$${cost}$${salt.toString('base64url')}$${key.toString('base64url')}`;
}

export async function hashPassword(password: string, cost = STANDARD_COST): Promise<string> {
  const salt = randomBytes(16);
  return format(cost, salt, await derive(password, salt, cost));
}

/** 128 random bits, in characters that need no quoting in a shell, a URL or XML. */
export function generatePassword(): string {
  return randomBytes(16).toString('hex');
}

export function looksGenerated(password: string): boolean {
  return /^[\da-f]{32}$/.test(password);
}

/** A hash that no password matches. */
export function decoyHash(): string {
  return format(STANDARD_COST, randomBytes(16), randomBytes(KEY_BYTES));
}

export async function matches(password: string, hash: string): Promise<boolean> {
  const [, cost, salt, key] = HASH.exec(hash) ?? [];
  if (cost === undefined || salt === undefined || key === undefined)
    throw new Error('A stored password hash is damaged.');
  return timingSafeEqual(
    await derive(password, Buffer.from(salt, 'base64url'), Number(cost)),
    Buffer.from(key, 'base64url'),
  );
}
