import { createHmac, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { LRUCache } from 'lru-cache';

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

async function matches(password: string, hash: string): Promise<boolean> {
  const [, cost, salt, key] = HASH.exec(hash) ?? [];
  if (cost === undefined || salt === undefined || key === undefined)
    throw new Error('A stored password hash is damaged.');
  return timingSafeEqual(
    await derive(password, Buffer.from(salt, 'base64url'), Number(cost)),
    Buffer.from(key, 'base64url'),
  );
}

/** Checks passwords, and remembers recent successes so that a repeated call pays for no hash. */
export class PasswordChecker {
  private readonly secret = randomBytes(32);
  private readonly decoy = format(STANDARD_COST, randomBytes(16), randomBytes(KEY_BYTES));
  /** Holds checks under way too, so that a client's first burst of calls shares one hash. */
  private readonly checks = new LRUCache<string, Promise<boolean>>({ maxSize: 100_000, sizeCalculation: () => 1 });

  /** `hash` must be the current one. Where there is none, the answer takes as long as for a wrong password. */
  async check(user: string, password: string, hash: string | null | undefined): Promise<boolean> {
    const stored = hash ?? this.decoy;
    // The stored hash is part of the key, so a changed password leaves nothing to find.
    const key = createHmac('sha256', this.secret)
      .update(JSON.stringify([user, stored, password]))
      .digest('base64');
    let check = this.checks.get(key);
    if (!check) this.checks.set(key, (check = matches(password, stored)));
    let matched = false;
    try {
      return (matched = await check);
    } finally {
      if (!matched) this.checks.delete(key);
    }
  }
}
