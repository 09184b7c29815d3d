import type { PhotoBytes } from '../../domain/transfer/portable-list.js';
import { type Extent, Spool } from './spool.js';

/** Keeps the photos of one import or export out of memory. */
export class PhotoSpool implements PhotoBytes {
  private readonly spool = new Spool();
  private readonly extents = new Map<string, Extent>();

  set(id: string, bytes: Buffer): void {
    if (!this.extents.has(id)) this.extents.set(id, this.spool.append(bytes.toString('base64')));
  }

  get(id: string): Buffer | undefined {
    const extent = this.extents.get(id);
    return extent && Buffer.from(this.spool.read(extent), 'base64');
  }

  close(): void {
    this.spool.close();
  }
}
