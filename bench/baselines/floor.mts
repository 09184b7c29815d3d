// The "floor" baseline, which no Node server can beat: bare node:http that only sends the bytes of a file.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

const body = readFileSync(process.argv[2] ?? '');
const headers = { 'Content-Type': 'text/xml; charset=utf-8', 'Content-Length': body.length };
const server = createServer((request, response) =>
  request.resume().on('end', () => response.writeHead(200, headers).end(body)),
);
server.listen(0, '127.0.0.1', () =>
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}/`),
);
