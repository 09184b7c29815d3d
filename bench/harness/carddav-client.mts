import { Agent, type IncomingMessage, request } from 'node:http';

const XMLNS = 'xmlns:d="DAV:" xmlns:c="urn:ietf:params:xml:ns:carddav"';
const CARDS_PER_MULTIGET = 100;

export interface Changes {
  readonly hrefs: string[];
  readonly token: string;
}

/** Syncs one book as a phone does, on one connection. It asks for no compression, and parses no more than it needs. */
export class CardDavClient {
  /** The timeout closes an idle connection before the server does, which could cross with a request. */
  private readonly agent = new Agent({ keepAlive: true, maxSockets: 1, timeout: 4000 });

  constructor(
    private readonly book: URL,
    private readonly authorization: string,
  ) {}

  async send(method: string, name: string, body: string, headers: Record<string, string> = {}): Promise<string> {
    const { agent, authorization } = this;
    const options = { method, agent, headers: { authorization, 'content-type': 'text/xml', ...headers } };
    const response = await new Promise<IncomingMessage>((resolve, reject) =>
      request(new URL(name, this.book), options, resolve)
        .on('error', (cause) => reject(new Error(`${method} to ${this.book.href} failed.`, { cause })))
        .end(body),
    );
    const chunks: Buffer[] = [];
    for await (const chunk of response) chunks.push(chunk as Buffer);
    const text = Buffer.concat(chunks).toString('latin1');
    if ((response.statusCode ?? 500) >= 300)
      throw new Error(`${method} got ${response.statusCode}: ${text.slice(0, 500)}`);
    return text;
  }

  async create(name: string, card: string): Promise<void> {
    await this.send('PUT', name, card, { 'content-type': 'text/vcard', 'if-none-match': '*' });
  }

  async replace(name: string, card: string): Promise<void> {
    await this.send('PUT', name, card, { 'content-type': 'text/vcard' });
  }

  /** Lists what has changed, then fetches it. Resolves to the new token, and fails unless `expected` cards came. */
  async sync(token: string, expected: number): Promise<string> {
    const { hrefs, token: next } = await this.changesSince(token, '');
    let cards = 0;
    for (let start = 0; start < hrefs.length; start += CARDS_PER_MULTIGET) {
      const wanted = hrefs.slice(start, start + CARDS_PER_MULTIGET).map((href) => `<d:href>${href}</d:href>`);
      const body = `<c:addressbook-multiget ${XMLNS}><d:prop><d:getetag/><c:address-data/></d:prop>${wanted.join('')}</c:addressbook-multiget>`;
      cards += (await this.send('REPORT', '', body)).split('END:VCARD').length - 1;
    }
    if (cards !== expected) throw new Error(`A sync gave ${cards} cards, not ${expected}.`);
    return next;
  }

  /** Follows replies that are cut short. `properties` are asked for beside the ETag. */
  async changesSince(token: string, properties: string): Promise<Changes> {
    const body =
      `<d:sync-collection ${XMLNS}><d:sync-token>${token}</d:sync-token><d:sync-level>1</d:sync-level>` +
      `<d:prop><d:getetag/>${properties}</d:prop></d:sync-collection>`;
    const reply = await this.send('REPORT', '', body);
    const hrefs = Array.from(reply.matchAll(/href>([^<]*[^</])<\//g), ([, href = '']) => href);
    const next = /sync-token>([^<]+)<\//.exec(reply)?.[1] ?? '';
    if (!reply.includes('HTTP/1.1 507')) return { hrefs, token: next };
    const rest = await this.changesSince(next, properties);
    return { hrefs: [...hrefs, ...rest.hrefs], token: rest.token };
  }

  close(): void {
    this.agent.destroy();
  }
}
