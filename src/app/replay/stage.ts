import { generatePassword } from '../../core/auth/password.js';
import { domainPart, isSmtpAddress, mailboxKey } from '../../domain/address.js';
import type { Seed, UserSeed } from '../testing/seed.js';
import { startServer } from '../testing/start-server.js';
import { basicAuthorization, Connection } from './connection.js';
import { withMailbox } from './credentials.js';
import { clearList } from './remote-list.js';

/** A server that is ready for one scenario. */
export interface Stage {
  connectionAs(caller: string | null): Connection;
  /** Fits a request to this server's mailboxes. */
  adapt(request: string): string;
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
export interface Cast {
  readonly callers: readonly string[];
  /** Those whose lists the steps reach. */
  readonly owners: readonly string[];
  /** Whether any step reaches a list that is not its caller's. */
  readonly impersonation: boolean;
}

export async function throwawayStage(
  given: Seed,
  cast: Cast,
  { db, strict }: { db?: string; strict?: boolean },
): Promise<Stage> {
  const seed = given.users ? given : withUsersFor(given, cast);
  const known = new Set(seed.users?.map(({ address }) => mailboxKey(address)));
  const stranger = cast.callers.find((caller) => !known.has(mailboxKey(caller)));
  if (stranger !== undefined) throw new Error(`${stranger} calls, but is not among the users of the scenario.`);

  // Lists are planted through the operations, as on any other server.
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
    adapt: (request) => request,
    close: () => server.close(),
  };
}

/** Captured traffic comes with no list of users. Whoever appears in it exists, in one tenant, and may do what they did. */
function withUsersFor(seed: Seed, cast: Cast): Seed {
  const { callers, owners } = cast;
  const addresses = [...new Set([...callers, ...owners].map(mailboxKey).filter(isSmtpAddress))];
  const users: UserSeed[] = addresses.map((address) => ({
    address,
    impersonate: cast.impersonation,
  }));
  return { ...seed, users, tenants: seed.tenants ?? oneTenantFor(addresses) };
}

export function oneTenantFor(addresses: readonly string[]): Seed['tenants'] {
  const domains = [...new Set(addresses.map(domainPart))];
  return domains.length > 1 ? [{ name: 'replay', domains }] : undefined;
}

/** The one account that we have stands for the scenario's one caller, and its list for the one list. No other is touched. */
export async function remoteStage(
  { url, user, password, clear }: RemoteServer,
  seed: Seed,
  cast: Cast,
): Promise<Stage> {
  const seeded = seed.users?.filter(({ list }) => list).map(({ address }) => address) ?? [];
  const [callers = [], owners = []] = [cast.callers, [...cast.owners, ...seeded]].map((addresses) => [
    ...new Set(addresses.map(mailboxKey)),
  ]);
  const several = [callers, owners].find(({ length }) => length > 1);
  if (several) throw new Error(`The scenario needs ${several.join(' and ')}, but --url has only one user.`);
  const connection = new Connection(url, basicAuthorization(user, password));
  if (clear) await clearList(connection);
  return {
    connectionAs: (caller) => (caller === null ? new Connection(url) : connection),
    adapt: (request) => withMailbox(request, owners[0] ?? user, user),
    close: () => Promise.resolve(),
  };
}
