import { Refusal } from '../refusal.js';
import type { ShownInstance } from './model.js';
import { charactersIn } from './publications.js';

/** In characters. All that one publisher can have fits, with their services in each container. */
export const LONGEST_REPLY = 16_777_216;

/** Stands for the element around a value, so that many tiny values count too. */
const PER_INSTANCE = 200;

/** The size of one reply. Give it only what the viewer may see, or a refusal would tell of what is hidden. */
export class ReplySize {
  private length = 0;

  add(visible: readonly ShownInstance[]): void {
    for (const { value } of visible) this.length += charactersIn(value) + PER_INSTANCE;
    if (this.length > LONGEST_REPLY)
      throw new Refusal(
        'over-limit',
        `The reply would have over ${LONGEST_REPLY} characters. Ask for fewer publishers or categories in one call.`,
      );
  }
}
