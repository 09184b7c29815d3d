// Containers and categories, as the typed client takes them.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { startServer } from '../../../dist/index.js';
import { AddressBookClient } from '../../support/book.mjs';
import { Caller, PASSWORD } from '../../support/caller.mjs';
import { envelope } from '../../support/envelope.mjs';
import { engine } from '../../support/stores.mjs';

export const BLOCKED = 32000;
export const DIRECTORY_INSTANCE = 2 ** 32 - 1;
export const CARD_NAMESPACE = 'http://schemas.microsoft.com/2006/09/sip/contactcard';
export const [ANN, BOB, CAT, ZOE] = ['ann@example.com', 'bob@example.com', 'cat@example.net', 'zoe@other.example'];

export const range = (count) => [...Array(count).keys()];
export const user = (Value) => ({ Type: 'user', Value });
export const domain = (Value) => ({ Type: 'domain', Value });
export const everyOf = (Type) => ({ Type });

export const publication = (Category, Container, $xml, more) => ({
  Category,
  Instance: 0,
  Container,
  Version: 0,
  $xml,
  ...more,
});
export const note = (container, text, more) => publication('note', container, `<note>${text}</note>`, more);
export const card = (container, fields, more) =>
  publication('contactCard', container, `<contactCard xmlns="${CARD_NAMESPACE}">${fields}</contactCard>`, more);
export const mobile = (container, number, more) =>
  card(container, `<phone type="mobile"><uri>tel:${number}</uri></phone>`, more);
export const state = (availability, { manual = false, ...more } = {}) =>
  publication('state', 2, `<state manual="${manual}"><availability>${availability}</availability></state>`, more);
export const removal = (one, Version) => ({ ...one, $xml: undefined, Remove: true, Version });

/** Resolves to the error of a call that must fail. */
export const failureOf = (call) =>
  call.then(
    () => expect.fail('The call succeeded.'),
    (error) => error,
  );

export class User extends AddressBookClient {
  constructor(url, address) {
    super({ url, address });
    Object.assign(this, { address, caller: new Caller(url, address) });
  }

  /** One of our own operations, from its text. */
  raw(name, content = '') {
    return this.caller.post(envelope(`<u:${name}>${content}</u:${name}>`));
  }

  put(Id, ...Add) {
    return this.client.SetContainerMembers({ Container: [{ Id, Add }] });
  }

  takeOut(Id, ...Remove) {
    return this.client.SetContainerMembers({ Container: [{ Id, Remove }] });
  }

  privacyMode(Enabled) {
    return this.client.SetPrivacyMode({ Enabled });
  }

  /** The members of each container that has any. */
  async members() {
    const { Container } = await this.client.GetContainers();
    const held = Container.filter(({ Member }) => Member?.length);
    return Object.fromEntries(held.map(({ Id, Member }) => [Id, Member.map(({ Type, Value }) => Value ?? Type)]));
  }

  publish(...Publication) {
    return this.client.PublishCategories({ Publication });
  }

  register(EndpointId, more) {
    return this.client.RegisterEndpoint({ EndpointId, ...more });
  }

  async instances(publisher, ...Category) {
    return (await this.client.GetCategories({ Publisher: [publisher], Category })).Publisher[0].Instance ?? [];
  }

  async notes(publisher = ANN) {
    return (await this.instances(publisher, 'note')).map(({ $xml }) => $xml.replace(/<.*?>/g, ''));
  }

  async availability(publisher = ANN) {
    const [seen] = await this.instances(publisher, 'state');
    return seen && Number(/<availability>(\d+)/.exec(seen.$xml)[1]);
  }

  async personas() {
    return (await this.client.GetImItemList()).ImItemList.Personas?.Persona ?? [];
  }

  /** Of the first contact on the list. */
  async listedMobile() {
    return (await this.personas())[0].MobilePhones?.PhoneNumberAttributedValue[0].Value.Number;
  }

  /** Expects a refusal with this code and cause, after which all that the user has is as it was. */
  async refused(call, code, cause) {
    const before = await this.client.GetProvisioning();
    const error = await failureOf(call());
    expect(error.code, error.message).to.equal(code);
    expect(error.message).to.match(cause);
    expect(await this.client.GetProvisioning()).to.deep.equal(before);
    return error;
  }
}

const TENANTS = [
  { name: 'Example', domains: ['example.com', 'example.net'] },
  { name: 'Other', domains: ['other.example'] },
];
const SEED = {
  tenants: TENANTS,
  users: [
    { address: ANN, name: 'Ann Lee', title: 'Engineer', phone: '+1 555 0100' },
    { address: BOB },
    { address: CAT },
    { address: ZOE },
  ].map((seed) => ({ ...seed, password: PASSWORD })),
};

/** Ann, Bob and Cat are in one tenant, with Cat in its second domain. Zoe is in another. */
export async function startNode(db, seed = SEED) {
  const server = await startServer({ db, cheapPasswords: true, ...seed });
  const [ann, bob, cat, zoe] = [ANN, BOB, CAT, ZOE].map((address) => new User(server.url, address));
  const federate = (...switches) =>
    server.seed({ tenants: TENANTS.map((tenant, index) => ({ ...tenant, federation: switches[index] })) });
  return { db, server, ann, bob, cat, zoe, federate };
}

/** Gives each test a new store, in the object returned. With `lasting`, `another` starts more servers on it. */
export function useUsers({ lasting = false } = {}) {
  const world = {};
  const servers = [];
  async function started(...args) {
    const node = await startNode(...args);
    servers.push(node.server);
    return node;
  }
  beforeEach(async () => {
    const node = await started(await (lasting ? engine.newStore() : engine.newThrowawayStore()));
    Object.assign(world, node, { another: (db = node.db) => started(db, {}) });
  });
  afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));
  return world;
}

/** Returns a function that moves this process's clock on by some seconds, until the test ends. */
export function useClock() {
  const realNow = Date.now;
  afterEach(() => (Date.now = realNow));
  return (seconds) => {
    const before = Date.now;
    Date.now = () => before() + seconds * 1000;
  };
}

/**
 * Starts a call that waits for a change of what it now returns. Resolves, once the call has had time to get there, to
 * `reply`, which is its promise, and `isWaiting`. It would wait for two minutes.
 */
export async function waiting({ client }, operation, request = {}) {
  const { Token } = await client[operation](request);
  let isWaiting = true;
  const reply = client[operation]({ ...request, Token, WaitSeconds: 120 }).finally(() => (isWaiting = false));
  reply.catch(() => {});
  await sleep(50);
  return { Token, reply, isWaiting: () => isWaiting };
}

export const NOTES = { Publisher: [ANN], Category: ['note'] };
export const valuesIn = ({ Publisher }) => Publisher.flatMap(({ Instance = [] }) => Instance.map(({ $xml }) => $xml));
