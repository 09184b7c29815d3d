import { randomBytes } from 'node:crypto';
import type { Engine } from './engines/engine.js';
import { Unavailable } from './errors.js';

const PROBE_MS = 2000;

/** Checks whether the store can serve. It tests with a read, or after a failure with a write, until one succeeds. */
export class Readiness {
  private lastWriteFailed = false;
  private probe: Promise<boolean> | undefined;

  constructor(private readonly engine: Engine) {}

  noteFailure(error: unknown): void {
    if (error instanceof Unavailable) this.lastWriteFailed = true;
  }

  async check(): Promise<boolean> {
    // The check needs no credentials, so concurrent requests share one probe.
    this.probe ??= this.tryStore().finally(() => (this.probe = undefined));
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, PROBE_MS, false)));
    return Promise.race([this.probe, late]).finally(() => clearTimeout(timer));
  }

  private async tryStore(): Promise<boolean> {
    try {
      if (!this.lastWriteFailed) await this.engine.query.get('SELECT id FROM tenants LIMIT 1');
      else {
        await this.engine.writeDirectory(async (sql) => {
          // Larger than a typical change, so that success means that the disk has room for real writes.
          await sql.run('INSERT INTO probes (filler) VALUES (?)', randomBytes(2 ** 17));
          await sql.run('DELETE FROM probes');
        });
        this.lastWriteFailed = false;
      }
      return true;
    } catch {
      return false;
    }
  }
}
