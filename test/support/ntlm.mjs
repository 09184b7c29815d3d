// A client's side of NTLMv2.
import { createHmac } from 'node:crypto';
import { md4 } from 'hash-wasm';

export const NEGOTIATE = Buffer.from('4e544c4d53535000010000000582080000000000000000000000000000000000', 'hex');
export const utf16 = (text) => Buffer.from(text, 'utf16le');
const hmac = (key, ...parts) => createHmac('md5', key).update(Buffer.concat(parts)).digest();

export function authenticateMessage(response, domain, user) {
  const header = Buffer.alloc(64);
  header.write('NTLMSSP\0\x03', 'latin1');
  const fields = [Buffer.alloc(0), response, utf16(domain), utf16(user)];
  fields.reduce((offset, { length }, index) => {
    header.writeUInt16LE(length, 12 + index * 8);
    header.writeUInt32LE(offset, 16 + index * 8);
    return offset + length;
  }, header.length);
  header.writeUInt32LE(1, 60);
  return Buffer.concat([header, ...fields]);
}

/** The message that answers the challenge in a 401 reply. `alter` may change the target information. */
export async function answerChallenge({ headers }, { password, user, domain = '', alter = (pairs) => pairs }) {
  const challenge = Buffer.from(headers['www-authenticate'].slice('NTLM '.length), 'base64');
  const blob = Buffer.concat([
    Buffer.from([1, 1]),
    Buffer.alloc(26),
    alter(challenge.subarray(challenge.readUInt32LE(44))),
  ]);
  const key = hmac(Buffer.from(await md4(utf16(password)), 'hex'), utf16(user.toUpperCase() + domain));
  return authenticateMessage(Buffer.concat([hmac(key, challenge.subarray(24, 32), blob), blob]), domain, user);
}
