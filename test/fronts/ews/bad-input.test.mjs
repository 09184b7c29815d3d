import { once } from 'node:events';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { first, send, textOf } from '../../support/caller.mjs';
import { callContext, envelope, impersonation, NS, operation } from '../../support/envelope.mjs';
import { useWorld } from '../../support/world.mjs';

const MIB = 2 ** 20;
const ADD = operation('AddImGroup', { DisplayName: 'Team' });
const GZIP = { 'content-encoding': 'gzip' };
const https = (namespace, text) => text.replaceAll(namespace, namespace.replace('http:', 'https:'));
const nested = (levels) => envelope(ADD, '<a>'.repeat(levels - 2) + '</a>'.repeat(levels - 2));
const ofSize = (bytes) => envelope(ADD).padEnd(bytes);
const withName = (xml) => envelope(operation('AddImGroup', { DisplayName: { xml } }));

const INVALID = '500 ErrorSchemaValidation';
const TOO_BIG = '413 ErrorRequestStreamTooBig';
const CASES = {
  'an empty body': [INVALID, /empty/, ''],
  JSON: [INVALID, /Start tag expected/, '{"DisplayName": "Team"}'],
  'a cut-off envelope': [INVALID, /Line 1, position \d+/, envelope(ADD).slice(0, -20)],
  'a NUL': [INVALID, /Char 0x0/, withName('a\0b')],
  'a bad value over several lines': [
    INVALID,
    /\\n note\\n' is not accepted/,
    envelope('<u:GetProvisioning><u:Category>\n note\n</u:Category></u:GetProvisioning>'),
  ],
  'an undeclared prefix': [INVALID, /prefix x/, envelope('<x:AddImGroup/>')],
  'a DOCTYPE': [INVALID, /DOCTYPE/, `<!-- x --><!DOCTYPE a [<!ENTITY b "c">]>${withName('&b;')}`],
  'a DOCTYPE behind two byte-order marks': [INVALID, /DOCTYPE/, `\uFEFF\uFEFF<!DOCTYPE a>${envelope(ADD)}`],
  'damaged UTF-8': [INVALID, /not UTF-8/, Buffer.from(withName('\xc3\xa9\xff'), 'latin1')],
  'an unknown encoding': [
    INVALID,
    /"klingon"/,
    Buffer.from(`<?xml version="1.0" encoding="klingon"?>${withName('\xff')}`, 'latin1'),
  ],
  'broken gzip': [INVALID, /gzip/, gzipSync(envelope(ADD)).subarray(0, 40), GZIP],
  'an unknown compression': [
    '415 ErrorSchemaValidation',
    /Content-Encoding/,
    envelope(ADD),
    { 'content-encoding': 'br' },
  ],
  'no envelope': [INVALID, /root must be Envelope/, `<AddImGroup xmlns="${NS.m}"/>`],
  'an empty Body': [INVALID, /Body is empty/, envelope('')],
  'no Body': [INVALID, /no Body/, `<s:Envelope xmlns:s="${NS.soap11}"><s:Header/></s:Envelope>`],
  'two operations': [INVALID, /second child/, envelope(ADD + ADD)],
  'a header outside the Header': [
    INVALID,
    /optional Header/,
    envelope(ADD).replace('<s:Body>', `${impersonation('bob@example.com')}$&`),
  ],
  "another operation's action": [INVALID, /SOAP action/, envelope(ADD), { soapaction: `"${NS.m}/RemoveImGroup"` }],
  "another operation's SOAP 1.2 action": [
    INVALID,
    /SOAP action/,
    envelope(ADD, '', NS.soap12),
    { 'content-type': `application/soap+xml; action="${NS.m}/SetImGroup"` },
  ],
  'a missing field': [INVALID, /Expected is \( m:DisplayName \)/, envelope('<m:AddImGroup/>')],
  'an empty name': [INVALID, /minLength/, withName('')],
  'a field in the wrong namespace': [
    INVALID,
    /DisplayName belongs in the namespace/,
    envelope(ADD.replaceAll('m:Disp', 't:Disp')),
  ],
  'https in the namespace of messages': [INVALID, /spelled with https:\/\//, https(NS.m, envelope(ADD))],
  'https in the namespace of types': [
    INVALID,
    /spelled with https:\/\//,
    https(NS.t, envelope(operation('GetImItems', { ContactIds: ['a'] }))),
  ],
  'https in the namespace of SOAP': [INVALID, /spelled with https:\/\//, https(NS.soap11, envelope(ADD))],
  'impersonation in a wrong namespace': [
    INVALID,
    /spelled with https:\/\//,
    https(NS.t, envelope(ADD, impersonation('bob@example.com'))),
  ],
  'a CallContext in a wrong namespace': [
    INVALID,
    /must be CallContext in/,
    envelope(ADD, callContext({ Mailbox: 'bob@example.com' }).replaceAll('u:', 't:')),
  ],
  'a Mailbox in no namespace': [
    INVALID,
    /Mailbox belongs in/,
    envelope(ADD, '<u:CallContext><Mailbox>bob@example.com</Mailbox></u:CallContext>'),
  ],
  'an unknown header that must be understood': [
    INVALID,
    /mustUnderstand/,
    envelope(ADD, '<x:A xmlns:x="urn:x" s:mustUnderstand="1"/>'),
  ],
  'an unknown version': [INVALID, /Exchange1999/, envelope(ADD, '<t:RequestServerVersion Version="Exchange1999"/>')],
  'a version before 2013': [
    '500 ErrorIncorrectSchemaVersion',
    /Exchange2013 or later/,
    envelope(ADD, '<t:RequestServerVersion Version="Exchange2010"/>'),
  ],
  'an operation that is not served': [
    '500 ErrorInvalidOperation',
    /SendItem/,
    envelope('<m:SendItem><m:Anything/></m:SendItem>'),
  ],
  "the id of a meeting's occurrence": [
    '500 ErrorInvalidOperation',
    /OccurrenceItemId is not served/,
    envelope(
      '<m:DeleteItem DeleteType="HardDelete"><m:ItemIds><t:OccurrenceItemId RecurringMasterId="AA==" InstanceIndex="1"/></m:ItemIds></m:DeleteItem>',
    ),
  ],
  'the id of a series of meetings': [
    '500 ErrorInvalidOperation',
    /RecurringMasterItemId is not served/,
    envelope(
      '<m:GetItem><m:ItemShape><t:BaseShape>IdOnly</t:BaseShape></m:ItemShape><m:ItemIds><t:RecurringMasterItemId OccurrenceId="AA=="/></m:ItemIds></m:GetItem>',
    ),
  ],
  "an operation named after an object's property": [
    '500 ErrorInvalidOperation',
    /__proto__/,
    envelope('<m:__proto__/>'),
  ],
  '45,000 invalid siblings': [
    INVALID,
    /'Id' is required/,
    envelope(operation('GetImItems', { ContactIds: [] }).replace('</', `${'<t:ItemId/>'.repeat(45_000)}</`)),
  ],
  'one byte too many': [TOO_BIG, /1048576 bytes/, ofSize(MIB + 1)],
  'too many bytes in chunks': [TOO_BIG, /1048576 bytes/, ofSize(8 * MIB), { 'transfer-encoding': 'chunked' }],
  'gzip that grows past the limit': [TOO_BIG, /after decompression/, gzipSync(ofSize(64 * MIB)), GZIP],
  'a long namespace on many elements': [
    TOO_BIG,
    /namespace/,
    envelope(ADD, `<a xmlns="urn:${'a'.repeat(100_000)}">${'<b/>'.repeat(10_000)}</a>`),
  ],
  'too many elements': [TOO_BIG, /50000 elements/, envelope(ADD, '<a/>'.repeat(250_000))],
  'a garbled declaration': [INVALID, /declaration/, `<?xml garbage?>${envelope(ADD)}`],
  'an ampersand after an empty token': [
    INVALID,
    /xmlParseEntityRef/,
    envelope('R & D', '<u:CallContext><u:Token /></u:CallContext>'),
  ],
  'an action with a slash at its end': [INVALID, /SOAP action/, envelope(ADD), { soapaction: `${NS.m}/SetImGroup/` }],
  '65 levels': [TOO_BIG, /64 levels/, nested(65)],
  '10,000 levels': [TOO_BIG, /64 levels/, nested(10_000)],
};

describe('bad input', () => {
  const world = useWorld();

  for (const [name, [outcome, cause, body, headers]] of Object.entries(CASES)) {
    it(`names the cause of ${name}, and changes nothing`, async () => {
      const before = await world.ann.list();
      const reply = await world.ann.post(body, headers);
      expect(reply.outcome, reply.message).to.equal(outcome);
      expect(reply.message).to.match(cause);
      expect(await world.ann.list()).to.deep.equal(before);
    });
  }

  for (const [name, body] of Object.entries({ 'the largest size': ofSize(MIB), 'the deepest nesting': nested(64) })) {
    it(`takes ${name}`, async () => expect((await world.ann.post(body)).outcome).to.equal('200 NoError'));
  }

  it('ignores time zones and unknown headers, and lets known ones say mustUnderstand', async () => {
    const headers =
      '<t:TimeZoneContext s:mustUnderstand="1"><t:Anything/></t:TimeZoneContext><x:A xmlns:x="urn:x" s:mustUnderstand="0"/>' +
      '<t:RequestServerVersion Version="Exchange2019" s:mustUnderstand="1"/><u:CallContext s:mustUnderstand="1"/>';
    expect((await world.ann.post(envelope(ADD, headers))).outcome).to.equal('200 NoError');
  });

  it('gives the line and position of the element at fault, in a fault with unqualified children', async () => {
    const items =
      '<m:GetImItems><m:ContactIds>\n<t:ItemId Id="a"/><!-- <t:ItemId/> --><t:ItemId/></m:ContactIds></m:GetImItems>';
    const { root } = await world.ann.post(`\n<?xml version="1.0"?>\n${envelope(items)}`);
    expect([textOf(root, 'LineNumber'), textOf(root, 'LinePosition')]).to.deep.equal(['4', '40']);
    expect(first(root, 'Fault').children.map(({ namespace, name }) => namespace + name)).to.deep.equal([
      'faultcode',
      'faultstring',
      'detail',
    ]);
    expect(first(root, 'ResponseCode').namespace).to.equal(NS.e);
  });

  it('checks size, well-formedness, credentials, the operation and validity, in that order', async () => {
    const anonymous = async (body) => (await send(world.url, { body })).outcome;
    expect(await anonymous('<'.repeat(MIB + 1))).to.equal(TOO_BIG);
    expect(await anonymous('<')).to.equal(INVALID);
    expect(await anonymous(envelope('<m:SendItem/>'))).to.equal('401 ErrorAccessDenied');
    expect(await anonymous(envelope('<m:AddImGroup/>'))).to.equal('401 ErrorAccessDenied');
    expect((await world.ann.post(envelope('<m:SendItem/>', '<t:RequestServerVersion/>'))).code).to.equal(
      'ErrorInvalidOperation',
    );
  });

  for (const password of ['ab&hunter2;cd', 'ab<hunter2>cd', 'ab</hunter2>cd', 'ab<hunter2:x/>']) {
    it(`does not quote the unescaped password ${password}`, async () => {
      const reply = await send(world.url, {
        body: envelope(ADD, `<u:CallContext><u:Password>${password}</u:Password></u:CallContext>`),
      });
      expect(reply.outcome).to.equal(INVALID);
      expect(reply.text).to.include('password').and.not.include('hunter2');
    });
  }

  describe('on a raw connection', () => {
    async function open(length) {
      const socket = connect(new URL(world.url).port, '127.0.0.1');
      await once(socket, 'connect');
      socket.write(
        `POST /EWS/Exchange.asmx HTTP/1.1\r\nHost: x\r\nAuthorization: ${world.ann.authorization}\r\nContent-Length: ${length}\r\n\r\n`,
      );
      return socket;
    }

    it('refuses a declared size before any of the body arrives', async () => {
      const socket = await open(2 ** 32);
      expect(String(await once(socket, 'data'))).to.match(/^HTTP\/1.1 413/);
      socket.destroy();
    });

    it('does nothing with a request whose connection drops', async () => {
      const before = await world.ann.list();
      const socket = await open(envelope(ADD).length + 1);
      await once(socket.resume().end(envelope(ADD)), 'close');
      expect(await world.ann.list()).to.deep.equal(before);
    });
  });
});
