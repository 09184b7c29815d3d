// The three messages of MS-NLMP, as far as a server that signs nothing needs them.

const SIGNATURE = Buffer.from('NTLMSSP\0');
const TYPE = { negotiate: 1, challenge: 2, authenticate: 3 };
const FLAG = {
  unicode: 0x1,
  oem: 0x2,
  requestTarget: 0x4,
  ntlm: 0x200,
  targetIsServer: 0x20000,
  extendedSecurity: 0x80000,
  targetInfo: 0x800000,
};
/** Windows by default insists on 128-bit keys, even where it will sign nothing. */
const ECHOED_FLAGS = 0x20000000 | 0x80000000 | 0x8000;
const PAIR = { end: 0, computer: 1, domain: 2, dnsTree: 5 };
const TARGET = 'UCS';
const PROOF_BYTES = 16;
/** In the client's part of a version 2 response, the pairs follow two versions, a time and a nonce. */
const PAIRS_AT = 28;

export interface Answer {
  readonly user: string;
  readonly domain: string;
  readonly proof: Buffer;
  /** The rest of the response, which the proof covers. */
  readonly blob: Buffer;
  /** What the challenge carried. */
  readonly ticket: string;
}

function isOfType(message: Buffer, type: number, leastBytes: number): boolean {
  return message.length >= leastBytes && message.subarray(0, 8).equals(SIGNATURE) && message.readUInt32LE(8) === type;
}

export function isNegotiation(message: Buffer): boolean {
  return isOfType(message, TYPE.negotiate, 16);
}

/**
 * The client's answer repeats the target information but not the challenge, so the ticket is put in the target
 * information.
 */
export function challengeMessage(negotiation: Buffer, challenge: Buffer, ticket: string): Buffer {
  const offered = negotiation.readUInt32LE(12);
  const isUnicode = (offered & FLAG.unicode) !== 0;
  const target = Buffer.from(TARGET, isUnicode ? 'utf16le' : 'latin1');
  const pairs = Buffer.concat([
    pair(PAIR.domain, TARGET),
    pair(PAIR.computer, TARGET),
    pair(PAIR.dnsTree, ticket),
    pair(PAIR.end, ''),
  ]);
  const flags =
    (isUnicode ? FLAG.unicode : FLAG.oem) |
    FLAG.requestTarget |
    FLAG.ntlm |
    FLAG.targetIsServer |
    FLAG.extendedSecurity |
    FLAG.targetInfo;

  const header = Buffer.alloc(56);
  const point = (at: number, { length }: Buffer, offset: number): void => {
    header.writeUInt32LE(length * 0x10001, at);
    header.writeUInt32LE(offset, at + 4);
  };
  SIGNATURE.copy(header);
  header.writeUInt32LE(TYPE.challenge, 8);
  point(12, target, header.length);
  header.writeUInt32LE((flags | (offered & ECHOED_FLAGS)) >>> 0, 20);
  challenge.copy(header, 24);
  point(40, pairs, header.length + target.length);
  return Buffer.concat([header, target, pairs]);
}

function pair(id: number, text: string): Buffer {
  const bytes = Buffer.from(`\0\0${text}`, 'utf16le');
  bytes.writeUInt16LE(id, 0);
  bytes.writeUInt16LE(text.length * 2, 2);
  return bytes;
}

/** Returns nothing for anything but a version 2 answer to a challenge of our kind. Version 1 has no room for the ticket. */
export function readAnswer(message: Buffer): Answer | undefined {
  if (!isOfType(message, TYPE.authenticate, 64)) return undefined;
  const field = (at: number): Buffer =>
    message.subarray(message.readUInt32LE(at + 4)).subarray(0, message.readUInt16LE(at));
  const text = (at: number): string =>
    field(at).toString(message.readUInt32LE(60) & FLAG.unicode ? 'utf16le' : 'latin1');
  const blob = field(20).subarray(PROOF_BYTES);
  for (let at = PAIRS_AT; at + 4 <= blob.length; at += 4 + blob.readUInt16LE(at + 2)) {
    if (blob.readUInt16LE(at) !== PAIR.dnsTree) continue;
    const ticket = blob.toString('utf16le', at + 4, at + 4 + blob.readUInt16LE(at + 2));
    const [user, domain] = [text(36), text(28)];
    return { user, domain, proof: field(20).subarray(0, PROOF_BYTES), blob, ticket };
  }
  return undefined;
}
