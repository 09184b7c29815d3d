// For `node --require`: every name resolves to 127.0.0.1, so that a test can use one that does not look like loopback.
const dns = require('node:dns');

const { lookup } = dns;
dns.lookup = (name, ...rest) => lookup('127.0.0.1', ...rest);
