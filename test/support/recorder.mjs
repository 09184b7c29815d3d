import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, start } from './command.mjs';
import { MAIN } from './internals.mjs';

/** Runs `ucs record` on a free port, and resolves once it is ready. */
export async function record(target) {
  const out = join(scratchFolder(), 'recorded');
  const recorder = start(process.execPath, [MAIN, 'record', '--target', target, '--out', out, '--port', '0']);
  const [, url] = await recorder.output(/^Listening on (\S+)\n/m);
  const files = () => Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'utf8')]));
  return Object.assign(recorder, { url, out, files });
}
