export type {
  ContactSeed,
  DistributionListSeed,
  GroupSeed,
  ListSeed,
  Seed,
  TenantSeed,
  UserSeed,
} from './testing/seed.js';
export { startServer } from './testing/start-server.js';
export type { Misbehaviour, ReceivedCall, ServerOptions, TestServer } from './testing/test-server.js';
