// Who may see what, said as plainly as possible and with none of the server's code.

const STANDARD = [2, 100, 200, 300, 400, 32000];
const [PRIVATE, BLOCKED] = [2, 32000];
const domainOf = (address) => address.split('@')[1];

export class PlainPublisher {
  containers = new Set(STANDARD);
  /** From `type` or `type:value` to the one container that holds it. */
  members = new Map([
    ['sameEnterprise', 200],
    ['federated', 100],
  ]);
  contacts = new Set();
  instances = [];
  endpoints = [];
  privacyMode = false;

  /** @param federating the tenants that have federation on, shared by all publishers */
  constructor(address, federating) {
    Object.assign(this, { address, federating });
  }

  addContact(address, container) {
    const member = `user:${address}`;
    if (container) this.members.set(member, container);
    else if (this.privacyMode && !this.contacts.has(address) && !this.members.has(member))
      this.members.set(member, domainOf(address) === domainOf(this.address) ? 200 : 100);
    this.contacts.add(address);
  }

  removeContact(address) {
    this.contacts.delete(address);
    if (this.members.get(`user:${address}`) !== BLOCKED) this.members.delete(`user:${address}`);
  }

  deleteContainer(id) {
    this.containers.delete(id);
    for (const [member, container] of this.members) if (container === id) this.members.delete(member);
    this.instances = this.instances.filter(({ container }) => container !== id);
  }

  endEndpoint() {
    const ended = this.endpoints.shift();
    const outlives = ({ expiry, endpoint }) => (expiry === 'user' ? this.endpoints.length > 0 : endpoint !== ended);
    this.instances = this.instances.filter(outlives);
  }

  /** What the user has published, and what the server computes from that. */
  held() {
    const own = this.instances.find(({ category, container }) => category === 'state' && container === PRIVATE);
    const computed = [100, 200, 300, 400].flatMap((container) => [
      { category: 'state', container, marker: own?.marker },
      ...this.endpoints.map((marker) => ({ category: 'services', container, marker })),
    ]);
    return [...this.instances, ...computed, { category: 'state', container: BLOCKED }];
  }

  existsFor(viewer) {
    const [ours, theirs] = [this.address, viewer].map(domainOf);
    return ours === theirs || (this.federating.has(ours) && this.federating.has(theirs));
  }

  /** The containers that hold a viewer, by the most specific membership first. */
  containersOf(viewer) {
    if (!this.existsFor(viewer)) return [];
    const network = domainOf(viewer) === domainOf(this.address) ? 'sameEnterprise' : 'federated';
    const members = [`user:${viewer}`, `domain:${domainOf(viewer)}`, network, 'everyone'];
    const holding = (this.privacyMode ? members.slice(0, 1) : members).flatMap((key) => this.members.get(key) ?? []);
    return holding[0] === BLOCKED ? [BLOCKED] : holding.filter((id) => id !== PRIVATE);
  }

  seenBy(viewer, category) {
    const all = this.held().filter((instance) => instance.category === category);
    const chosen = this.containersOf(viewer).find((id) => all.some(({ container }) => container === id));
    return all.filter(({ container }) => container === chosen);
  }
}
