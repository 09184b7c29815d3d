import { unescape } from 'node:querystring';
import { all, first, PASSWORD, send } from './caller.mjs';

const NAMESPACES =
  'xmlns:d="DAV:" xmlns:c="urn:ietf:params:xml:ns:carddav" xmlns:cs="http://calendarserver.org/ns/" xmlns:x="urn:test"';

/** A request's body. The prefixes d, c, cs and x are declared. */
export const xml = (root, content = '', attributes = '') => `<${root} ${NAMESPACES} ${attributes}>${content}</${root}>`;
export const prop = (...names) =>
  `<d:prop>${names.map((name) => (name.startsWith('<') ? name : `<${name}/>`)).join('')}</d:prop>`;

export const lines = (...content) => `${content.join('\r\n')}\r\n`;
export const vcard = (uid, name = uid, ...more) =>
  lines('BEGIN:VCARD', 'VERSION:3.0', `UID:${uid}`, `FN:${name}`, `N:${name};;;;`, ...more, 'END:VCARD');
export const groupCard = (uid, ...members) =>
  vcard(
    uid,
    uid,
    'X-ADDRESSBOOKSERVER-KIND:group',
    ...members.map((member) => `X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:${member}`),
  );
export const unfolded = (text) => text.replaceAll('\r\n ', '').trimEnd().split('\r\n');

export const jpeg = (size, fill = 7) => Buffer.concat([Buffer.from([0xff, 0xd8, 0xff]), Buffer.alloc(size - 3, fill)]);
export const photoLine = (bytes) => `PHOTO;ENCODING=b;TYPE=JPEG:${bytes.toString('base64')}`;

export const basic = (user, password = PASSWORD) => `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;

const childOf = (element, name) => element.children.find((child) => child.name === name);
const statusIn = (element) => Number(childOf(element, 'status')?.text.split(' ')[1]) || undefined;

/** Each with its `href`, its own `status`, the elements that were `found`, and the `statuses` of all, by local name. */
export function responsesIn(element) {
  return element.children
    .filter(({ name }) => name === 'response')
    .map((response) => {
      const href = childOf(response, 'href').text;
      const properties = response.children
        .filter(({ name }) => name === 'propstat')
        .flatMap((propstat) => childOf(propstat, 'prop').children.map((each) => [each, statusIn(propstat)]));
      return {
        href,
        name: unescape(href.split('/').findLast(Boolean) ?? ''),
        status: statusIn(response),
        found: Object.fromEntries(properties.flatMap(([each, status]) => (status === 200 ? [[each.name, each]] : []))),
        statuses: Object.fromEntries(properties.map(([each, status]) => [each.name, status])),
      };
    });
}

/** The status, and the condition that a refusal names. */
export const outcomeOf = ({ status, text, root }) =>
  [status, text && first(root, 'error')?.children.find(({ name }) => name !== 'message')?.name]
    .filter(Boolean)
    .join(' ');
export const namesIn = (element) => element.children.map(({ name }) => name);
export const privilegesIn = (element) => all(element, 'privilege').flatMap(namesIn);

/** A path with no slash at its start is within the user's home. */
export class DavClient {
  constructor({ url, address }, headers = {}) {
    this.origin = new URL(url).origin;
    this.home = `/carddav/books/${address}/`;
    this.principal = `/carddav/principals/${address}/`;
    this.headers = { Authorization: basic(address), ...headers };
  }

  hrefOf(path) {
    return path.startsWith('/') ? path : this.home + path;
  }

  async send(method, path, body, headers = {}, options = {}) {
    const given = { ...this.headers, 'Content-Length': Buffer.byteLength(body ?? ''), ...headers };
    const reply = await send(this.origin + this.hrefOf(path), {
      method,
      body,
      headers: Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
      ...options,
    });
    const isXml = /xml/.test(reply.headers['content-type'] ?? '') && !reply.headers['content-encoding'];
    const { status, text, bytes } = reply;
    return { status, text, bytes, headers: reply.headers, root: isXml && text ? reply.root : { children: [] } };
  }

  async multistatus(method, path, body, headers) {
    const reply = await this.send(method, path, body, headers);
    if (reply.status !== 207) throw new Error(`${method} got ${reply.status}: ${reply.text}`);
    return responsesIn(reply.root);
  }

  propfind(path, depth, ...names) {
    return this.multistatus('PROPFIND', path, xml('d:propfind', prop(...names)), { Depth: depth });
  }

  /** The element of one property, or undefined. */
  async property(path, name) {
    return Object.values((await this.propfind(path, 0, name))[0].found)[0];
  }

  /** The last segments of what is within a collection, in the order of the reply. */
  async list(path = 'contacts/') {
    return (await this.propfind(path, 1, 'd:getetag')).slice(1).map(({ name }) => name);
  }

  put(path, body, headers) {
    return this.send('PUT', path, body, { 'Content-Type': 'text/vcard; charset=utf-8', ...headers });
  }

  /** Puts each card under its UID. */
  async add(book, ...cards) {
    for (const card of cards) {
      const { status, text } = await this.put(`${book}${/^UID:(.*)\r/m.exec(card)[1]}.vcf`, card);
      if (status > 204) throw new Error(`PUT got ${status}: ${text}`);
    }
  }

  get(path, headers) {
    return this.send('GET', path, undefined, headers);
  }

  async linesAt(path, headers) {
    return unfolded((await this.get(path, headers)).text);
  }

  delete(path, headers) {
    return this.send('DELETE', path, undefined, headers);
  }

  /** `method` is COPY or MOVE. */
  transfer(method, from, to, headers) {
    return this.send(method, from, undefined, { Destination: this.origin + this.hrefOf(to), ...headers });
  }

  mkcol(path, ...properties) {
    const type = '<d:resourcetype><d:collection/><c:addressbook/></d:resourcetype>';
    return this.send('MKCOL', path, xml('d:mkcol', `<d:set>${prop(type, ...properties)}</d:set>`));
  }

  /** Resolves to the status of each property. */
  async proppatch(path, set, remove = []) {
    const instructions = `<d:set>${prop(...set)}</d:set><d:remove>${prop(...remove)}</d:remove>`;
    return (await this.multistatus('PROPPATCH', path, xml('d:propertyupdate', instructions)))[0].statuses;
  }

  multiget(book, names, data = 'c:address-data') {
    const hrefs = names.map((name) => `<d:href>${this.hrefOf(book)}${name}</d:href>`).join('');
    return this.multistatus('REPORT', book, xml('c:addressbook-multiget', prop('d:getetag', data) + hrefs));
  }

  query(book, content, data = 'c:address-data') {
    return this.multistatus('REPORT', book, xml('c:addressbook-query', prop('d:getetag', data) + content), {
      Depth: 1,
    });
  }

  sendSync(book, token = '', { limit, properties = ['d:getetag'], headers } = {}) {
    const limited = limit === undefined ? '' : `<d:limit><d:nresults>${limit}</d:nresults></d:limit>`;
    const content = `<d:sync-token>${token}</d:sync-token><d:sync-level>1</d:sync-level>${limited}${prop(...properties)}`;
    return this.send('REPORT', book, xml('d:sync-collection', content), headers);
  }

  /** `changed` and `removed` are sorted names. */
  async sync(book, token, options) {
    const { status, text, root } = await this.sendSync(book, token, options);
    if (status !== 207) throw new Error(`The sync got ${status}: ${text}`);
    const responses = responsesIn(root);
    const names = (wanted) => responses.flatMap((each) => (each.status === wanted ? each.name : [])).sort();
    const isCut = names(507).length > 0;
    return {
      responses,
      changed: names(undefined),
      removed: names(404),
      isCut,
      token: childOf(root, 'sync-token').text,
    };
  }

  /** The path of the first book that another has shared. */
  async sharedBook() {
    return `${(await this.list('')).find((name) => name.startsWith('shared-'))}/`;
  }
}
