import { gunzipSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { first, send, textOf } from '../../support/caller.mjs';
import { envelope, NS, operation } from '../../support/envelope.mjs';
import { useWorld } from '../../support/world.mjs';

const NAME = 'Zoë & “Œuvre” €';
const request = (name = 'Zoë &amp; “Œuvre” €') =>
  envelope(`<m:AddImGroup><m:DisplayName>${name}</m:DisplayName></m:AddImGroup>`);
const declared = (encoding, text = request()) => `<?xml version="1.0" encoding="${encoding}"?>${text}`;
const WINDOWS_1252 = { '“': '\x93', '”': '\x94', Œ: '\x8c', '€': '\x80' };
const windows1252 = (text) =>
  Buffer.from(
    text.replace(/[“”Œ€]/g, (character) => WINDOWS_1252[character]),
    'latin1',
  );
const utf16 = (text) => Buffer.from(text, 'utf16le');
const typed = (type) =>
  request().replace(
    '<m:AddImGroup>',
    `<m:AddImGroup xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="m:${type}">`,
  );

const SAME_REQUEST = {
  'a byte-order mark': [`\uFEFF${declared('utf-8')}`],
  'UTF-16 with a mark': [utf16(`\uFEFF${declared('utf-16')}`)],
  'big-endian UTF-16': [utf16(`\uFEFF${declared('utf-16')}`).swap16()],
  'UTF-16 with no mark, labelled UTF-8': [utf16(declared('utf-8')), { 'content-type': 'text/xml; charset=utf-8' }],
  'UTF-8 labelled UTF-16': [declared('utf-16')],
  'UTF-8 labelled Windows-1252': [declared('windows-1252')],
  'declared Windows-1252': [windows1252(declared('windows-1252'))],
  'Windows-1252 labelled ISO-8859-1 by HTTP': [
    windows1252(request()),
    { 'content-type': 'text/xml; charset="ISO-8859-1"' },
  ],
  'Windows-1252 labelled UTF-8': [windows1252(declared('utf-8'))],
  'blank lines before the declaration': [`\r\n\n  ${declared('utf-8')}`],
  CDATA: [request('Zoë <![CDATA[&]]> <![CDATA[“Œuvre”]]> €')],
  'comments and processing instructions': [
    `<!-- <!DOCTYPE a> --><?a b?>${request('Zo<!-- x -->ë &amp; <?c d?>“Œuvre” €')}`,
  ],
  'character references': [request('Zo&#235; &#x26; &#8220;&#338;uvre&#8221; &#x20AC;')],
  'default namespaces': [
    `<Envelope xmlns="${NS.soap11}"><Body><AddImGroup xmlns="${NS.m}"><DisplayName>Zoë &amp; “Œuvre” €</DisplayName></AddImGroup></Body></Envelope>`,
  ],
  'swapped prefixes': [request().replace(/(?<=[</]|xmlns:)[mt](?=[:=])/g, (prefix) => (prefix === 'm' ? 't' : 'm'))],
  'indentation and CRLF': [request().replaceAll('><', '>\r\n\t<')],
  "the patent's xsi:type": [typed('AddImGroupRequestType')],
  "Microsoft's xsi:type": [typed('AddImGroupType')],
  chunks: [request(), { 'transfer-encoding': 'chunked' }],
  gzip: [gzipSync(request()), { 'content-encoding': 'gzip' }],
  'Expect: 100-continue': [request(), { expect: '100-continue' }],
  "a form's content type": [request(), { 'content-type': 'application/x-www-form-urlencoded' }],
  'an empty SOAPAction': [request(), { soapaction: '""' }],
  'a quoted SOAPAction': [request(), { soapaction: `"${NS.m}/AddImGroup"` }],
  'an unquoted SOAPAction': [request(), { soapaction: `${NS.m}/AddImGroup` }],
};

describe('transport', () => {
  const world = useWorld();

  for (const [form, [body, headers]] of Object.entries(SAME_REQUEST)) {
    it(`reads a request with ${form}`, async () => {
      const reply = await world.ann.post(body, headers);
      expect(reply.outcome, reply.message).to.equal('200 NoError');
      expect(textOf(reply.root, 'DisplayName')).to.equal(NAME);
      expect(reply.headers['content-type']).to.equal('text/xml; charset=utf-8');
    });
  }

  for (const [label, bytes, name] of [
    ['Shift_JIS', '\x97\x46\x92\x42', '友達'],
    ['ISO-2022-JP', "\x1b$BM'C#\x1b(B", '友達'],
    ['GBK', '\xcf\xb5\xcd\xb3', '系统'],
    ['GBK', '\xe7\xb3\xbb\xe7\xbb\x9f', '系统'],
    ['windows-1252', 'JOS\xc9\x92S', 'JOSÉ’S'],
    ['windows-1252', 'Pawe\xc5\x82', 'Paweł'],
    ['utf-8', '\x84Spa\xdf\x93', '„Spaß“'],
  ]) {
    it(`reads ${name} from ${bytes.length} bytes labelled ${label}`, async () => {
      const reply = await world.ann.post(Buffer.from(declared(label, request(bytes)), 'latin1'));
      expect(textOf(reply.root, 'DisplayName')).to.equal(name);
    });
  }

  it('matches the path in any case, with or without a slash', async () => {
    for (const path of ['/ews/exchange.asmx', '/EWS/EXCHANGE.ASMX/']) {
      const headers = { authorization: world.ann.authorization };
      const reply = await send(new URL(path, world.url), { body: envelope(operation('GetImItemList')), headers });
      expect(reply.outcome).to.equal('200 NoError');
    }
  });

  it('answers another path or method with a fault', async () => {
    expect((await send(new URL('/owa', world.url), { method: 'GET' })).outcome).to.equal('404 ErrorInvalidOperation');
    const reply = await send(world.url, { method: 'DELETE' });
    expect([reply.outcome, reply.headers.allow]).to.deep.equal(['405 ErrorInvalidOperation', 'POST, GET']);
  });

  it('compresses a reply for those who ask', async () => {
    const list = (encoding) => world.ann.post(envelope(operation('GetImItemList')), { 'accept-encoding': encoding });
    const plain = await list('none');
    expect(gunzipSync((await list('deflate, gzip')).bytes).toString()).to.equal(plain.text);
    expect((await list('gzip;q=0')).text).to.equal(plain.text);
  });

  it('answers SOAP 1.2 in kind', async () => {
    const reply = await world.ann.post(envelope(operation('GetImItemList'), '', NS.soap12));
    expect([reply.code, reply.root.namespace]).to.deep.equal(['NoError', NS.soap12]);
    expect(reply.headers['content-type']).to.equal('application/soap+xml; charset=utf-8');
  });

  it('gives a SOAP 1.2 fault its own form, also when the request cannot be parsed', async () => {
    const { root, status } = await world.ann.post(envelope('<broken', '', NS.soap12));
    const parts = first(root, 'Fault').children.map(({ namespace, name }) => `${namespace} ${name}`);
    expect(parts).to.deep.equal(['Code', 'Reason', 'Detail'].map((name) => `${NS.soap12} ${name}`));
    expect([status, textOf(first(root, 'Subcode'), 'Value')]).to.deep.equal([500, 't:ErrorSchemaValidation']);
  });

  it("starts every reply with a declaration and the server's version", async () => {
    const replies = [
      await world.ann.call('GetImItemList'),
      await world.ann.post('<'),
      await send(world.url, { body: request() }),
    ];
    for (const { text, root } of replies) {
      expect(text).to.match(/^<\?xml version="1.0" encoding="utf-8"\?>/);
      const values = first(root, 'ServerVersionInfo').attributes.map(({ value }) => value);
      expect(values).to.deep.equal(['15', '1', '2507', '6', 'Exchange2016']);
    }
  });

  it("refuses a POST from another site's page, and takes one from its own", async () => {
    for (const origin of ['https://elsewhere.example', 'null', 'http://127.0.0.1:1']) {
      expect((await world.ann.post(request(), { origin })).outcome).to.equal('403 ErrorAccessDenied');
    }
    expect((await world.ann.post(request(), { origin: new URL(world.url).origin })).outcome).to.equal('200 NoError');
  });
});
