export type {
  ContactSeed,
  DistributionListSeed,
  GroupSeed,
  ListSeed,
  Seed,
  TenantSeed,
  UserSeed,
} from './testing/seed.js';
export { type ServerOptions, startServer, type TestServer } from './testing/start-server.js';
