import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { all, send, textOf } from '../support/caller.mjs';
import { scratchFolder, start } from '../support/command.mjs';
import { until } from '../support/load.mjs';
import { freePort } from '../support/ports.mjs';

/** Starts DavMail, which serves CardDAV and LDAP from the EWS server at `url`. */
export async function startDavMail(url) {
  const folder = scratchFolder();
  const [caldavPort, ldapPort] = await Promise.all([freePort(), freePort()]);
  // Without a URL it calls Microsoft, and it looks for updates unless told not to.
  const settings = {
    server: true,
    mode: 'EWS',
    url,
    disableUpdateCheck: true,
    useSystemProxies: false,
    bindAddress: '127.0.0.1',
    caldavPort,
    ldapPort,
    logFilePath: join(folder, 'log'),
  };
  const lines = Object.entries(settings).map(([name, value]) => `davmail.${name}=${value}`);
  writeFileSync(join(folder, 'settings'), [...lines, 'log4j.rootLogger=WARN', 'log4j.logger.davmail=INFO'].join('\n'));
  // With an empty hosts file, Java resolves no name at all.
  writeFileSync(join(folder, 'hosts'), '');
  const env = { JAVA_TOOL_OPTIONS: `-Djdk.net.hosts.file=${join(folder, 'hosts')} -XX:TieredStopAtLevel=1` };
  const running = start('davmail-server', [join(folder, 'settings')], { cwd: folder, env });
  const [ports] = await running.output(/listening on .*\n/);
  expect(ports).to.include(`${caldavPort}`).and.include(`${ldapPort}`);
  return { cardDavUrl: `http://127.0.0.1:${caldavPort}`, ldapUrl: `ldap://127.0.0.1:${ldapPort}`, stop: running.stop };
}

const escaped = (text) => text.replace(/[\\,;]/g, '\\$&').replaceAll('\n', '\\n');
const unescaped = (text) => text.replace(/\\(.)/g, (_, character) => (character === 'n' ? '\n' : character));
const linesOf = (vCard) =>
  vCard
    .replace(/\r?\n[ \t]/g, '')
    .trim()
    .split(/\r?\n/);

/** For each field: the lines of a vCard that hold it, and those to write for a value. */
const PROPERTIES = {
  name: [/^F?N[:;]/, (name) => [`FN:${escaped(name)}`, `N:${name.split(' ').reverse().map(escaped).join(';')}`]],
  title: [/^TITLE:/, (title) => [`TITLE:${escaped(title)}`]],
  email: [/^EMAIL;/, (email) => [`EMAIL;TYPE=work:${email}`]],
  phone: [/^TEL;TYPE=cell:/, (phone) => [`TEL;TYPE=cell:${phone}`]],
  note: [/^NOTE:/, (note) => [`NOTE:${escaped(note)}`]],
  categories: [/^CATEGORIES:/, (categories) => [`CATEGORIES:${categories.map(escaped).join()}`]],
  photo: [/^PHOTO;/, (photo) => [`PHOTO;ENCODING=b;TYPE=PNG:${photo}`]],
  members: [/^(KIND|MEMBER):/, (members) => ['KIND:group', ...members.map((address) => `MEMBER:mailto:${address}`)]],
};

/** Changes the named fields and keeps every other line, as a CardDAV client does. */
function withFields(vCard, fields) {
  let lines = linesOf(vCard).slice(0, -1);
  for (const [name, value] of Object.entries(fields)) {
    const [pattern, write] = PROPERTIES[name];
    lines = [...lines.filter((line) => !pattern.test(line)), ...(value?.length ? write(value) : [])];
  }
  return [...lines, 'END:VCARD', ''].join('\r\n');
}

function fieldsOf(vCard) {
  const valuesOf = (name) =>
    linesOf(vCard)
      .filter((line) => PROPERTIES[name][0].test(line))
      .map((line) => unescaped(line.slice(line.indexOf(':') + 1)));
  const valueOf = (name) => valuesOf(name)[0] ?? null;
  const [kind, ...members] = valuesOf('members');
  if (kind) return { name: valueOf('name'), members: members.map((member) => member.replace('mailto:', '')) };
  return {
    ...Object.fromEntries(['name', 'title', 'email', 'phone', 'note', 'photo'].map((name) => [name, valueOf(name)])),
    categories: valueOf('categories')?.split(',') ?? [],
  };
}

/** DavMail's ETag is a time in whole seconds, and it takes no finer one. So a change shows only in a later second. */
function nextSecond() {
  const second = Math.floor(Date.now() / 1000);
  return until(() => Math.floor(Date.now() / 1000) > second);
}

const propfind = (...properties) => `<propfind xmlns="DAV:"><prop>${properties.join('')}</prop></propfind>`;
const LISTING = propfind('<getetag/>', '<getctag xmlns="http://calendarserver.org/ns/"/>');

/** A CardDAV client of a user's main book. Like a real one, it reads only what the CTag and the ETags show as changed. */
export class CardDavBook {
  #cTag;
  #cards = [];

  constructor(url, { address, authorization }) {
    Object.assign(this, { url, authorization, path: `/users/${address}/contacts/` });
  }

  send(method, path, body = '', headers = {}) {
    const always = { authorization: this.authorization, 'content-length': Buffer.byteLength(body) };
    return send(new URL(path, this.url), { method, body, headers: { ...always, ...headers }, agent: false });
  }

  async #succeed(...request) {
    const reply = await this.send(...request);
    expect(reply.status, `${request[0]} ${request[1]}: ${reply.text}`).to.be.within(200, 299);
    return reply;
  }

  list() {
    return this.send('PROPFIND', this.path, LISTING, { depth: 1 });
  }

  async #sync() {
    const { root } = await this.#succeed('PROPFIND', this.path, LISTING, { depth: 1 });
    const [book, ...listed] = all(root, 'response');
    if (this.#cTag && this.#cTag === textOf(book, 'getctag')) return this.#cards;
    const cards = [];
    for (const response of listed) {
      const [path, eTag] = [textOf(response, 'href'), textOf(response, 'getetag')];
      const known = this.#cards.find((card) => card.path === path && card.eTag === eTag);
      cards.push(known ?? { path, eTag, vCard: (await this.#succeed('GET', path)).text });
    }
    this.#cTag = textOf(book, 'getctag');
    if (cards.length > 0) await nextSecond();
    return (this.#cards = cards);
  }

  async #find(name) {
    return (await this.#sync()).find(({ vCard }) => fieldsOf(vCard).name === name);
  }

  async read() {
    return (await this.#sync()).map(({ vCard }) => fieldsOf(vCard));
  }

  async create(fields) {
    const uid = randomUUID();
    const vCard = withFields(`BEGIN:VCARD\nVERSION:3.0\nUID:${uid}\nEND:VCARD`, fields);
    await this.#succeed('PUT', `${this.path}${uid}.vcf`, vCard, { 'if-none-match': '*' });
  }

  async edit(name, fields) {
    const { path, eTag, vCard } = await this.#find(name);
    await this.#succeed('PUT', path, withFields(vCard, fields), { 'if-match': eTag });
  }

  async remove(name) {
    await this.#succeed('DELETE', (await this.#find(name)).path);
  }
}
