import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { createClient } from 'unified-contact-store';

const MESSAGES = 'http://schemas.microsoft.com/exchange/services/2006/messages';
const SUCCESS =
  '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>' +
  `<GetImItemListResponse xmlns="${MESSAGES}" ResponseClass="Success"><ResponseCode>NoError</ResponseCode>` +
  '</GetImItemListResponse></s:Body></s:Envelope>';

async function gzipServer() {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url, headers: request.headers, port: request.socket.remotePort });
    request.resume().on('end', () => response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync(SUCCESS)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { requests, origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}

describe("the typed client's HTTP", () => {
  const environment = process.env;
  let target, proxy, client;
  beforeEach(async () => {
    process.env = Object.fromEntries(Object.entries(environment).filter(([name]) => !/proxy/i.test(name)));
    [target, proxy] = await Promise.all([gzipServer(), gzipServer()]);
    client = createClient({ url: target.origin, token: 'secret' });
  });
  afterEach(() => {
    process.env = environment;
    target.close();
    proxy.close();
  });

  it('sends a SOAPAction, reads a compressed reply, and keeps the connection', async () => {
    await client.GetImItemList();
    expect((await client.GetImItemList()).ResponseCode).to.equal('NoError');
    const [first, second] = target.requests;
    expect(first.headers).to.include({ soapaction: `"${MESSAGES}/GetImItemList"`, authorization: 'Bearer secret' });
    expect(second.port).to.equal(first.port);
  });

  it('takes a reply that breaks off for an unknown outcome', async () => {
    const server = createServer((request, response) =>
      request.resume().on('end', () => response.writeHead(200).write('<s:Envelope', () => response.destroy())),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const broken = createClient({ url: `http://127.0.0.1:${server.address().port}`, token: 'secret' });
    const error = await broken.AddImGroup({ DisplayName: 'Team' }).catch((thrown) => thrown);
    server.close();
    expect([error.name, error.outcomeUnknown]).to.deep.equal(['UnavailableError', true]);
  });

  it('goes through HTTP_PROXY, unless NO_PROXY names the host', async () => {
    process.env.HTTP_PROXY = proxy.origin;
    await client.GetImItemList();
    process.env.NO_PROXY = '127.0.0.1';
    await client.GetImItemList();
    expect(proxy.requests.map(({ url }) => url)).to.deep.equal([`${target.origin}/EWS/Exchange.asmx`]);
    expect(target.requests).to.have.length(1);
  });
});
