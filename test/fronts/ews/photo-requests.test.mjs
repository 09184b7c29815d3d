import { createHash, hash } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Agent, request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text as textOfStream } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { AddressBookClient, resultsOf } from '../../support/book.mjs';
import { all, Caller, idOf, PASSWORD, send } from '../../support/caller.mjs';
import { scratchFolder, serve, ucs, ucsOk } from '../../support/command.mjs';
import { answerDigest } from '../../support/digest.mjs';
import { callContext, envelope, NS } from '../../support/envelope.mjs';
import { replayScenario } from '../../support/internals.mjs';
import { callJson } from '../../support/json.mjs';
import { until } from '../../support/load.mjs';
import { answerChallenge, NEGOTIATE } from '../../support/ntlm.mjs';
import { record } from '../../support/recorder.mjs';
import { newStore } from '../../support/stores.mjs';
import { startWorld, useWorld } from '../../support/world.mjs';

const MIB = 2 ** 20;
const EXTRA = 24 * MIB;
const [OK, TOO_BIG, INVALID] = ['200 NoError', '413 ErrorRequestStreamTooBig', '500 ErrorSchemaValidation'];
const DENIED = '401 ErrorAccessDenied';

/** A JPEG's first bytes, then bytes that do not compress, in base64. */
function photoOf(size) {
  const bytes = createHash('shake128', { outputLength: size }).digest();
  bytes.set([0xff, 0xd8, 0xff]);
  return bytes.toString('base64');
}
const PHOTO = photoOf(MIB);
const inLines = (base64, lineEnd) => base64.replace(/.{64}/g, `$&${lineEnd}`);

const fileAttachment = (content) =>
  '<t:FileAttachment><t:Name>ContactPicture.jpg</t:Name><t:IsContactPhoto>true</t:IsContactPhoto>' +
  `<t:Content>${content}</t:Content></t:FileAttachment>`;
const attach = (id, content = PHOTO, headers = '') =>
  envelope(
    `<m:CreateAttachment><m:ParentItemId Id="${id}"/><m:Attachments>${fileAttachment(content)}</m:Attachments></m:CreateAttachment>`,
    headers,
  );
const create = (...contents) =>
  envelope(
    `<m:CreateItem><m:Items>${contents
      .map(
        (content) =>
          `<t:Contact><t:Attachments>${fileAttachment(content)}</t:Attachments><t:Surname>A</t:Surname></t:Contact>`,
      )
      .join('')}</m:Items></m:CreateItem>`,
  );
const attachJson = (Id, Content = PHOTO) => ({
  ParentItemId: { Id },
  Attachments: { FileAttachment: [{ Name: 'ContactPicture.jpg', IsContactPhoto: true, Content }] },
});

/** Digests are compared, since a failure would print megabytes. */
async function expectPhoto(caller, Id, base64) {
  const book = new AddressBookClient(caller);
  const [{ AttachmentId }] = (await book.get({ Id })).Attachments.FileAttachment;
  const { Attachments } = await book.first('GetAttachment', {
    AttachmentIds: { AttachmentId: [{ Id: AttachmentId.Id }] },
  });
  expect(hash('sha1', Attachments.FileAttachment[0].Content)).to.equal(hash('sha1', base64));
}
const newContact = async (caller) => (await new AddressBookClient(caller).add({ Surname: 'A' }))[0].Id;

/** Declares a JSON request, and waits to be asked for its body. `status` is 100 if it is. */
function offer({ url, authorization }, length) {
  const headers = { ...(authorization && { authorization }), expect: '100-continue', 'content-length': length };
  const request = httpRequest(new URL('/api/v1/CreateAttachment', url), { method: 'POST', headers, agent: false });
  return new Promise((resolve) => {
    request.on('error', () => {}).on('continue', () => resolve({ request, status: 100 }));
    request.once('response', ({ statusCode }) => resolve({ request, status: statusCode })).flushHeaders();
  });
}
async function statusOfOffer(caller, length) {
  const { request, status } = await offer(caller, length);
  request.destroy();
  return status;
}

describe('a request that its photos take over the size limit', () => {
  const others = ['cy', 'di'].map((name) => ({ address: `${name}@example.com`, password: PASSWORD }));
  const world = useWorld({ users: others });
  let id;
  beforeEach(async () => (id = await newContact(world.ann)));

  const SAME_REQUEST = {
    chunks: () => [attach(id), { 'transfer-encoding': 'chunked' }],
    gzip: () => [gzipSync(attach(id)), { 'content-encoding': 'gzip' }],
    'Expect: 100-continue': () => [attach(id), { expect: '100-continue' }],
    'lines that end in &#13;': () => [attach(id, inLines(PHOTO, '&#13;\n'))],
    'character references for digits': () => [attach(id, PHOTO.replaceAll('+', '&#x2B;').replaceAll('/', '&#47;'))],
    'CDATA, comments and processing instructions': () => [
      attach(id, `\n<![CDATA[${PHOTO.slice(0, 999)}]]><!-- </t:Content> --><?a > ?>${PHOTO.slice(999)}<!---->`),
    ],
    'other prefixes': () => [
      attach(id)
        .replace('<t:Content>', `<Content xmlns="${NS.t}" xmlns:i="${NS.xsi}" i:schemaLocation="urn:a b>c"\n>`)
        .replace('</t:Content>', '</Content >')
        .replace(/(?<=[</]|xmlns:)[st](?=[:=])/g, (prefix) => `é${prefix}`),
    ],
    'UTF-16': () => [Buffer.from(`\uFEFF${attach(id)}`, 'utf16le')],
    'big-endian UTF-16': () => [Buffer.from(`\uFEFF${attach(id)}`, 'utf16le').swap16()],
    'SOAP 1.2': () => [attach(id).replace(NS.soap11, NS.soap12)],
  };
  for (const [form, requestOf] of Object.entries(SAME_REQUEST)) {
    it(`is read with ${form}`, async () => {
      const reply = await world.ann.post(...requestOf());
      expect(reply.outcome, reply.message).to.equal(OK);
      await expectPhoto(world.ann, id, PHOTO);
    });
  }

  it('is read as JSON, with escapes, in chunks and in gzip', async () => {
    const escaped = JSON.stringify(attachJson(id, inLines(PHOTO, '\r\n')), undefined, 2)
      .replace('ContactPicture', String.raw`\\\"Content\": \"\\`)
      .replaceAll('/', String.raw`\/`)
      .replaceAll('+', String.raw`\u002B`);
    for (const [body, headers] of [
      [escaped, { 'transfer-encoding': 'chunked' }],
      [gzipSync(escaped), { 'content-encoding': 'gzip' }],
      [escaped, { expect: '100-continue' }],
    ]) {
      const reply = await callJson(world.ann, 'CreateAttachment', body, headers);
      expect(reply.status, reply.text).to.equal(200);
      await expectPhoto(world.ann, id, PHOTO);
    }
  });

  it("carries a photo of 5 MiB, and one byte more gets the operation's refusal", async () => {
    const book = new AddressBookClient(world.ann);
    const [largest, tooLarge] = [photoOf(5 * MIB), photoOf(5 * MIB + 1)];
    expect((await book.first('CreateAttachment', attachJson(id, largest))).ResponseCode).to.equal('NoError');
    const refused = await world.ann.post(attach(id, tooLarge));
    expect([refused.status, /5 MiB/.test(refused.message)], refused.message).to.deep.equal([200, true]);
    expect((await callJson(world.ann, 'CreateAttachment', attachJson(id, tooLarge))).json.ResponseCode).to.equal(
      refused.code,
    );
    await expectPhoto(world.ann, id, largest);
  });

  it('carries three of the largest photos, each to its own contact', async () => {
    const photos = [0, 1, 2].map((less) => photoOf(5 * MIB - less));
    const { root } = await world.ann.post(create(...photos.map((photo) => inLines(photo, '&#13;\n'))));
    const contacts = all(root, 'Contact');
    expect(contacts).to.have.lengthOf(3);
    for (const [index, contact] of contacts.entries())
      await expectPhoto(world.ann, idOf(contact, 'ItemId'), photos[index]);
  });

  it('may have as much besides its photos as any other, and no more', async () => {
    const soap = (rest) => attach(id).padEnd(PHOTO.length + rest);
    const wide = (rest) => Buffer.from(soap(rest / 2), 'utf16le');
    const json = (rest) => JSON.stringify(attachJson(id)).padEnd(PHOTO.length + rest);
    const statuses = [];
    for (const body of [soap(MIB), soap(MIB + 1), wide(MIB), wide(MIB + 2)])
      statuses.push((await world.ann.post(body)).status);
    for (const body of [json(MIB), json(MIB + 1)])
      statuses.push((await callJson(world.ann, 'CreateAttachment', body)).status);
    expect(statuses).to.deep.equal([200, 413, 200, 413, 200, 413]);
  });

  it('may be 24 MiB over the limit and no more, however it is sent', async () => {
    const ofSize = (size) => attach(id, PHOTO.padEnd(size - attach(id, '').length));
    const [largest, tooLarge] = [ofSize(MIB + EXTRA), ofSize(MIB + EXTRA + 1)];
    expect((await world.ann.post(largest)).outcome).to.equal(OK);
    expect((await world.ann.post(tooLarge, { 'transfer-encoding': 'chunked' })).outcome).to.equal(TOO_BIG);
    expect((await world.ann.post(gzipSync(tooLarge), { 'content-encoding': 'gzip' })).outcome).to.equal(TOO_BIG);
    expect(await statusOfOffer(world.ann, MIB + EXTRA + 1)).to.equal(413);
  });

  it('is refused if what is large only looks like a photo', async () => {
    const small = btoa('GIF89a');
    const inNotes = (notes) => create(small).replace('<t:Attachments>', `<t:Body BodyType="Text">${notes}</t:Body>$&`);
    for (const [name, body] of Object.entries({
      notes: inNotes(PHOTO),
      CDATA: inNotes(`<![CDATA[${fileAttachment(PHOTO)}]]>`),
      comment: inNotes(`<!--${fileAttachment(PHOTO)}-->`),
      'comment in a photo': attach(id, `${small}<!--${PHOTO}-->`),
      header: attach(id, small, fileAttachment(PHOTO)),
      'blank header': attach(id, small, fileAttachment(' '.repeat(MIB))),
      'header and photo': attach(id, PHOTO, `<a>${fileAttachment(small)}</a>`),
      'other operation': attach(id).replaceAll('CreateAttachment', 'UpdateItem'),
      'cut short': attach(id).replace(/<\/t:Content>.*/, ''),
    }))
      expect((await world.ann.post(body)).outcome, name).to.equal(TOO_BIG);
    const twice = JSON.stringify(attachJson(id)).replace('}]', `,"Content":"${small}"}]`);
    expect((await callJson(world.ann, 'CreateAttachment', twice)).outcome).to.equal(TOO_BIG);
    expect((await callJson(world.ann, 'UpdateItem', attachJson(id))).outcome).to.equal(TOO_BIG);
    expect((await new AddressBookClient(world.ann).get({ Id: id })).HasPicture).to.not.equal(true);
  });

  it('is refused if a photo is not base64', async () => {
    for (const content of [`${PHOTO}A`, `é${PHOTO}`, `&amp;${PHOTO}`, `&#0;${PHOTO}`, `AA==${PHOTO}`]) {
      const { outcome, message } = await world.ann.post(attach(id, content));
      expect([outcome, message]).to.deep.equal([INVALID, 'The Content of a FileAttachment is not base64.']);
    }
    expect((await callJson(world.ann, 'CreateAttachment', attachJson(id, `${PHOTO}"`))).status).to.equal(400);
  });

  it('takes credentials in the SOAP header, and checks them against those of HTTP', async () => {
    const User = world.ann.address;
    const signed = (Password) => attach(id, PHOTO, callContext({ User, Password }));
    expect((await send(world.url, { body: signed(PASSWORD) })).outcome).to.equal(OK);
    expect((await send(world.url, { body: signed('wrong') })).outcome).to.equal(DENIED);
    expect((await world.bob.post(signed(PASSWORD))).outcome).to.equal(DENIED);
  });

  it('is challenged as soon as it passes the limit, and may be sent again on the same connection', async () => {
    const body = attach(id);
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const request = httpRequest(world.url, { method: 'POST', agent, headers: { 'content-length': body.length } });
    request.write(body.slice(0, MIB + 1));
    const [challenge] = await once(request, 'response');
    expect([challenge.statusCode, challenge.headers['www-authenticate']]).to.match(/^401,Basic/);
    const { socket } = request;
    request.end(body.slice(MIB + 1));
    await textOfStream(challenge);
    const again = httpRequest(world.url, {
      method: 'POST',
      agent,
      headers: { authorization: world.ann.authorization },
    });
    const [reply] = await once(again.end(body), 'response');
    expect([reply.statusCode, again.socket === socket]).to.deep.equal([200, true]);
    agent.destroy();
  });

  it('is not asked for as JSON until its caller has signed in', async () => {
    const callers = [{ url: world.url }, new Caller(world.url, world.ann.address, 'wrong'), world.ann];
    const statuses = [];
    for (const caller of callers) statuses.push(await statusOfOffer(caller, 2 * MIB));
    expect(statuses).to.deep.equal([401, 401, 100]);
  });

  it('must wait while its caller, or all callers, have too many under way', async () => {
    const [cy, di] = others.map(({ address }) => new Caller(world.url, address));
    const open = [];
    const fill = async (caller) => open.push(await offer(caller, MIB + EXTRA), await offer(caller, MIB + EXTRA));
    try {
      await fill(world.ann);
      expect(await statusOfOffer(world.ann, MIB + 1)).to.equal(429);
      const inChunks = await world.ann.post(attach(id), { 'transfer-encoding': 'chunked' });
      expect(inChunks.outcome).to.equal('500 ErrorServerBusy');
      for (const caller of [world.bob, world.bridge, cy]) await fill(caller);
      expect(open.map(({ status }) => status)).to.deep.equal(Array(8).fill(100));
      expect(await statusOfOffer(di, MIB + 1)).to.equal(429);
      await world.ann.list();
    } finally {
      for (const { request } of open) request.destroy();
    }
    await until(async () => (await world.ann.post(attach(id))).outcome === OK);
  });
});

describe('a request with a large photo @slow', () => {
  let db;
  let server;
  let ann;
  let id;
  let account;
  before(async () => {
    db = await newStore();
    await (await startWorld({ db })).server.close();
    const user = 'ann@example.com';
    account = { user, password: (await ucsOk(['app-password', 'create', user, '--db', db])).trim() };
    server = await serve(['--db', db, '--ntlm', '--digest']);
    ann = new Caller(server.url, user);
    id = await newContact(ann);
  });
  after(() => server.stop());

  const post = (authorization) => send(server.url, { body: attach(id), headers: authorization && { authorization } });
  const ntlm = (message) => `NTLM ${message.toString('base64')}`;

  it('signs in with NTLM and with Digest, whose answers still hold only once', async () => {
    for (const answer of [
      ntlm(await answerChallenge(await post(ntlm(NEGOTIATE)), account)),
      answerDigest(await post(), account),
    ])
      expect([(await post(answer)).outcome, (await post(answer)).outcome]).to.deep.equal([OK, DENIED]);
  });

  it('is refused if its credential is revoked while it arrives', async () => {
    const user = 'bob@example.com';
    const password = (await ucsOk(['app-password', 'create', user, '--db', db])).trim();
    const authorization = answerDigest(await post(), { user, password, uri: '/api/v1/CreateAttachment' });
    const body = JSON.stringify(attachJson(await newContact(new Caller(server.url, user))));
    const { request, status } = await offer({ url: server.url, authorization }, body.length);
    await ucsOk(['user', 'set', user, '--disable', '--db', db]);
    const [{ statusCode }] = await once(request.end(body), 'response');
    request.destroy();
    expect([status, statusCode]).to.deep.equal([100, 401]);
  });

  it('may take longer than other requests to arrive, but not stall', async () => {
    const hurried = await serve(['--db', db, '--request-seconds', '2']);
    const caller = new Caller(hurried.url, ann.address);
    const body = JSON.stringify(attachJson(id, photoOf(5 * MIB)));
    const [slow, stalled] = [await offer(caller, body.length), await offer(caller, body.length)];
    const dropped = new Promise((resolve) => stalled.request.on('close', resolve));
    let sent = 0;
    const timer = setInterval(() => slow.request.write(body.slice(sent, (sent += 2 ** 16))), 100);
    try {
      const later = connect(new URL(hurried.url).port, '127.0.0.1');
      later.write('POST /EWS/Exchange.asmx HTTP/1.1\r\nHost: x\r\nContent-Length: 1\r\n\r\n');
      expect(await textOfStream(later)).to.match(/^HTTP\/1.1 408/);
      clearInterval(timer);
      expect((await once(slow.request.end(body.slice(sent)), 'response'))[0].statusCode).to.equal(200);
      await dropped;
    } finally {
      clearInterval(timer);
      await hurried.stop();
    }
  });

  it('is recorded from the typed client, and replays', async () => {
    const recorder = await record(server.url);
    const through = new Caller(recorder.url, 'bridge@example.com');
    const photos = [0, 1].map((less) => photoOf(5 * MIB - less));
    try {
      const Contact = photos.map((photo) => ({ Surname: 'A', Attachments: attachJson('', photo).Attachments }));
      const [{ Items }] = resultsOf(await new AddressBookClient(through).client.CreateItem({ Items: { Contact } }));
      await expectPhoto(through, Items.Contact[0].ItemId.Id, photos[0]);
    } finally {
      await recorder.stop();
    }
    const { steps, error } = await replayScenario(recorder.out);
    expect([error, ...steps.map(({ difference }) => difference)]).to.deep.equal(Array(4).fill(undefined));
  });

  it('is judged by ucs validate as by the server', async () => {
    const cwd = scratchFolder();
    const files = { 'photo.xml': attach(id), 'padded.xml': attach(id).padEnd(PHOTO.length + MIB + 1) };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    expect((await ucs(['validate', ...Object.keys(files)], { cwd })).stdout).to.match(
      /^photo.xml: valid\npadded.xml: .*over the limit/,
    );
  });
});
