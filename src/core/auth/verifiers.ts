import { mailboxKey } from '../../domain/address.js';
import { Refusal } from '../../domain/refusal.js';
import type { Store } from '../../store/store.js';
import type { SecretCredential, VerifiedCredential } from './credential.js';
import type { Digest } from './digest.js';
import type { JwtVerifier } from './jwt.js';
import { type Ntlm, ntlmDigest } from './ntlm.js';
import type { PasswordChecker } from './password-checker.js';
import { looksGenerated } from './password.js';
import { tokenDigest } from './token.js';
import { addressesMeantBy } from './user-name.js';

export interface VerifierServices {
  readonly store: Store;
  readonly passwords: PasswordChecker;
  readonly jwts: JwtVerifier;
  readonly ntlm: Ntlm | undefined;
  readonly digest: Digest | undefined;
}

/** Resolves to nothing for a wrong credential. `source` is the caller's network address. */
export type Verifier<Given extends SecretCredential> = (
  credential: Given,
  services: VerifierServices,
  source: string,
  isAborted?: () => boolean,
) => Promise<VerifiedCredential | undefined>;

async function byDigest(
  digest: string,
  { accounts }: Store,
  expiresAt?: number,
): Promise<VerifiedCredential | undefined> {
  const found = await accounts.findStampedByToken(digest);
  return (
    found && { account: found.account, stamps: found.stamps, expiresAt, reload: () => accounts.findByToken(digest) }
  );
}

/** What would be stored of a secret if it were a token, and if it were an application password. */
async function possibleDigests(secret: string): Promise<[string, string]> {
  return [tokenDigest(secret), looksGenerated(secret) ? await ntlmDigest(secret) : ''];
}

async function byJwt(token: string, services: VerifierServices): Promise<VerifiedCredential | undefined> {
  for (const { tenantId, address, issuedAt, expiresAt } of await services.jwts.subjectsOf(token)) {
    const account = await services.store.accounts.findInTenant(tenantId, address);
    if (!account) continue;
    // A token names only an address, so an older one was issued to the address's previous owner.
    const removedAt = await services.store.accounts.lastRemovalAt(account.address);
    if (removedAt !== undefined && issuedAt < removedAt) continue;
    return { account, expiresAt, reload: async () => (await byJwt(token, services))?.account };
  }
  return undefined;
}

/** How each kind of credential is checked. The tests revoke every kind listed here under every call that stays open. */
export const VERIFIERS: {
  readonly [Kind in SecretCredential['kind']]: Verifier<Extract<SecretCredential, { kind: Kind }>>;
} = {
  async password({ user: name, password, acceptsTokens }, { store, passwords }, source, isAborted) {
    const meant = await addressesMeantBy(name, store.accounts);
    // A short name that fits several users is refused: trying each would cost a password hash in every call.
    const user = (meant.length === 1 ? meant[0] : undefined) ?? name;
    const found = acceptsTokens
      ? await store.accounts.findStampedWithDigests(user, await possibleDigests(password))
      : await store.accounts.findStamped(user);
    const { account, stamps, ownDigest } = found ?? {};
    // These are too long to guess, so they skip the throttle, and a lost phone's retries cannot slow the user's others.
    if (account && ownDigest !== undefined)
      return { account, stamps, reload: () => store.accounts.findByToken(ownDigest) };
    const hash = account?.isDisabled ? null : account?.passwordHash;
    if (!(await passwords.check({ account: mailboxKey(user), password, source, hash, isAborted })) || !account)
      return undefined;
    return {
      account,
      stamps,
      async reload() {
        const current = await store.accounts.find(user);
        return current?.passwordHash === hash ? current : undefined;
      },
    };
  },

  async token({ token }, services) {
    return (await byDigest(tokenDigest(token), services.store)) ?? byJwt(token, services);
  },

  certificate: ({ digest, expiresAt }, { store }) => byDigest(digest, store, expiresAt),

  async session({ cookie }, { store }) {
    const digest = tokenDigest(cookie);
    const session = await store.sessions.find(digest);
    return session && { ...session, reload: async () => (await store.sessions.find(digest))?.account };
  },

  async ntlm({ message }, { store, ntlm }) {
    if (!ntlm) throw new Refusal('unauthenticated', 'NTLM is turned off.');
    const proved = await ntlm.verify(message);
    return proved && { account: proved.account, reload: () => store.accounts.findByToken(proved.digest) };
  },

  async digest(credential, { store, digest }) {
    if (!digest) throw new Refusal('unauthenticated', 'Digest is turned off.');
    const proved = await digest.verify(credential);
    return proved && { account: proved.account, reload: () => store.accounts.findByToken(proved.digest) };
  },
};
