import { randomBytes } from 'node:crypto';
import type { Engine } from './engines/engine.js';
import { Unavailable } from './errors.js';

const PROBE_MS = 2000;

/** Whether a store can serve. It reads to find out, and after a failed write it writes, until that works again. */
export class Readiness {
  private writesInDoubt = false;
  private probe: Promise<boolean> | undefined;

  constructor(private readonly engine: Engine) {}

  noteFailure(error: unknown): void {
    if (error instanceof Unavailable) this.writesInDoubt = true;
  }

  async check(): Promise<boolean> {
    // Anyone may ask, so those who ask together share one probe.
    this.probe ??= this.tryStore().finally(() => (this.probe = undefined));
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, PROBE_MS, false)));
    return Promise.race([this.probe, late]).finally(() => clearTimeout(timer));
  }

  private async tryStore(): Promise<boolean> {
    try {
      if (!this.writesInDoubt) await this.engine.query.get('SELECT id FROM tenants LIMIT 1');
      else {
        await this.engine.writeDirectory(async (sql) => {
          // Larger than a change to a list, which would not fit where this does not.
          await sql.run('INSERT INTO probes (filler) VALUES (?)', randomBytes(2 ** 17));
          await sql.run('DELETE FROM probes');
        });
        this.writesInDoubt = false;
      }
      return true;
    } catch {
      return false;
    }
  }
}
