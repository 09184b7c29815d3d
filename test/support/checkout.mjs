import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder } from './command.mjs';
import { succeed } from './tools.mjs';

/** A folder with what a clone of the working tree would hold. */
export async function freshCheckout() {
  const folder = scratchFolder();
  const { stdout } = await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
  });
  for (const file of stdout.split('\0'))
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  return folder;
}
