export { createClient } from './client/client.js';
export {
  AuthenticationError,
  ContactStoreError,
  FaultError,
  RefusalError,
  ServerBusyError,
  UnavailableError,
} from './client/errors.js';
export type * from './client/types.js';
export type * from './formats/contract/types.generated.js';
export type {
  ContactSeed,
  DistributionListSeed,
  GroupSeed,
  ListSeed,
  Seed,
  TenantSeed,
  UserSeed,
} from './app/testing/seed.js';
export { startServer } from './app/testing/start-server.js';
export type { Misbehaviour, ReceivedCall, ServerOptions, TestServer } from './app/testing/test-server.js';
