import { Refusal } from '../refusal.js';
import type { ShownInstance } from './model.js';
import { charactersIn } from './publications.js';

/** In characters. It is large enough for all that one publisher can have, with their services in each container. */
export const MAX_REPLY_LENGTH = 16_777_216;

/** Characters counted for the XML around each value, so that many tiny values also reach the limit. */
const INSTANCE_OVERHEAD = 200;

/** Limits the size of one reply. Add only what the viewer may see, or the refusal would reveal hidden data. */
export class ReplySize {
  private length = 0;

  add(visible: readonly ShownInstance[]): void {
    for (const { value } of visible) this.length += charactersIn(value) + INSTANCE_OVERHEAD;
    if (this.length > MAX_REPLY_LENGTH)
      throw new Refusal(
        'over-limit',
        `The reply would have over ${MAX_REPLY_LENGTH} characters. Ask for fewer publishers or categories in one call.`,
      );
  }
}
