import { writtenBytes } from '../../domain/reply/size.js';
import { jsonTextBytes } from '../../formats/json/response.js';
import type { Skipped } from './api.js';

const MAX_BYTES = 2 ** 23;

/** Bounds the notes in the report of one import or export, which cannot be refused once the work is done. */
export class NoteLimit {
  private bytes = 0;

  /** The notes that still fit, and one that counts the others. */
  firstOf(notes: readonly Skipped[]): readonly Skipped[] {
    const cut = notes.findIndex((note) => (this.bytes += writtenBytes(note, jsonTextBytes)) > MAX_BYTES);
    if (cut === -1) return notes;
    return [...notes.slice(0, cut), { what: `${notes.length - cut} more`, reason: 'There are too many to list.' }];
  }
}
