import { generatePassword } from '../../core/auth/password.js';
import { domainPart, isSmtpAddress, mailboxKey } from '../../domain/address.js';
import type { Seed, UserSeed } from '../testing/seed.js';
import { startServer } from '../testing/start-server.js';
import { basicAuthorization, Connection } from './connection.js';
import { withMailbox } from './credentials.js';
import { clearList } from './remote-list.js';

/** A server that is ready for one scenario. */
export interface ReplayTarget {
  connectionAs(caller: string | null): Connection;
  /** Replaces the scenario's mailbox in a request with the one that stands for it on this server. */
  rewriteMailbox(request: string): string;
  close(): Promise<void>;
}

export interface RemoteServer {
  readonly url: string;
  readonly user: string;
  readonly password: string;
  /** Empty the user's list before each scenario. */
  readonly clear?: boolean;
}

/** Who appears in a scenario's steps. */
export interface Participants {
  readonly callers: readonly string[];
  /** The users whose lists the steps read or change. */
  readonly owners: readonly string[];
  /** Whether any step acts on a list that is not its caller's. */
  readonly impersonation: boolean;
}

export async function startLocalTarget(
  given: Seed,
  participants: Participants,
  { db, strict }: { db?: string; strict?: boolean },
): Promise<ReplayTarget> {
  const seed = given.users ? given : withUsersFor(given, participants);
  const known = new Set(seed.users?.map(({ address }) => mailboxKey(address)));
  const unknownCaller = participants.callers.find((caller) => !known.has(mailboxKey(caller)));
  if (unknownCaller !== undefined)
    throw new Error(`${unknownCaller} calls, but is not among the users of the scenario.`);

  // Lists are left out here: replay seeds them through the operations, as it does on a remote server.
  const users = (seed.users ?? []).map((user) => ({
    ...user,
    password: user.password ?? generatePassword(),
    list: undefined,
  }));
  const server = await startServer({ ...seed, users, db, strict, cheapPasswords: true });
  return {
    connectionAs(caller) {
      const user = users.find(({ address }) => caller !== null && mailboxKey(address) === mailboxKey(caller));
      return new Connection(server.url, user && basicAuthorization(user.address, user.password));
    },
    rewriteMailbox: (request) => request,
    close: () => server.close(),
  };
}

/**
 * Captured traffic has no list of users, so everyone in it becomes a user of one tenant, with the rights that the steps
 * need.
 */
function withUsersFor(seed: Seed, participants: Participants): Seed {
  const { callers, owners } = participants;
  const addresses = [...new Set([...callers, ...owners].map(mailboxKey).filter(isSmtpAddress))];
  const users: UserSeed[] = addresses.map((address) => ({
    address,
    impersonate: participants.impersonation,
  }));
  return { ...seed, users, tenants: seed.tenants ?? oneTenantFor(addresses) };
}

export function oneTenantFor(addresses: readonly string[]): Seed['tenants'] {
  const domains = [...new Set(addresses.map(domainPart))];
  return domains.length > 1 ? [{ name: 'replay', domains }] : undefined;
}

/**
 * Runs a scenario as the one account given, on that account's list. It refuses a scenario with several callers or
 * lists.
 */
export async function connectRemoteTarget(
  { url, user, password, clear }: RemoteServer,
  seed: Seed,
  participants: Participants,
): Promise<ReplayTarget> {
  const seeded = seed.users?.filter(({ list }) => list).map(({ address }) => address) ?? [];
  const [callers = [], owners = []] = [participants.callers, [...participants.owners, ...seeded]].map((addresses) => [
    ...new Set(addresses.map(mailboxKey)),
  ]);
  const several = [callers, owners].find(({ length }) => length > 1);
  if (several) throw new Error(`The scenario needs ${several.join(' and ')}, but --url has only one user.`);
  const connection = new Connection(url, basicAuthorization(user, password));
  if (clear) await clearList(connection);
  return {
    connectionAs: (caller) => (caller === null ? new Connection(url) : connection),
    rewriteMailbox: (request) => withMailbox(request, owners[0] ?? user, user),
    close: () => Promise.resolve(),
  };
}
