import { isUtf8 } from 'node:buffer';
import { createInterface } from 'node:readline/promises';
import { buffer } from 'node:stream/consumers';
import { UsageError } from '../settings/values.js';

/** Reads one line from standard input. On a terminal it asks for it, and does not show it. */
export async function readPassword(): Promise<string> {
  const password = process.stdin.isTTY ? await promptWithoutEcho() : decode(await buffer(process.stdin));
  if (password === '') throw new UsageError('The password on standard input is empty.');
  if (/\p{Cc}/u.test(password)) throw new UsageError('The password must be one line, with no control characters.');
  return password;
}

/** Windows tools write a byte-order mark, and PowerShell writes UTF-16. */
function decode(bytes: Buffer): string {
  const wide = bytes[0] === 0xff && bytes[1] === 0xfe;
  if (!wide && !isUtf8(bytes)) throw new UsageError('The password on standard input is not UTF-8.');
  return bytes.toString(wide ? 'utf16le' : 'utf8').replace(/^\uFEFF|[\r\n]+$/g, '');
}

async function promptWithoutEcho(): Promise<string> {
  // With no output to echo to, readline keeps the typing to itself.
  const terminal = createInterface({ input: process.stdin, terminal: true });
  terminal.on('SIGINT', () => process.kill(process.pid, 'SIGINT'));
  process.stderr.write('Password: ');
  try {
    for await (const line of terminal) return line;
    return '';
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}
