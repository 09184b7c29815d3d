import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startServer } from '../../src/index.js';
import { UCS } from './processes.mjs';

/** A build of the product. Each must make its own stores, since the release cannot open a newer one. */
export interface Build {
  readonly name: string;
  /** The script of its `ucs` command. */
  readonly command: string;
  readonly startServer: typeof startServer;
}

export const OURS: Build = { name: 'ours', command: UCS, startServer };

/** The built checkout that BENCH_RELEASE names. Without one, it prints how to compare with it. */
export async function releaseBuild(): Promise<Build | undefined> {
  if (!process.env.BENCH_RELEASE) {
    console.log('  Set BENCH_RELEASE to a built checkout of the release to compare with it.');
    return undefined;
  }
  const dist = resolve(process.env.BENCH_RELEASE, 'dist');
  const library = (await import(pathToFileURL(join(dist, 'index.js')).href)) as Pick<Build, 'startServer'>;
  return { name: 'release', command: join(dist, 'cli/main.js'), startServer: library.startServer };
}
