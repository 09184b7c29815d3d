/**
 * An element of a repeating field, whose bytes a later reply may copy. It stands in a response in the place of its
 * value. Its fields are private to the language, so that measuring a response does not walk through bytes.
 */
export class ReplyPart {
  readonly #content: Buffer | (() => object);
  /** Where its writer put it in the reply. Both are 0 if the writer could not tell. */
  start = 0;
  end = 0;

  constructor(content: Buffer | (() => object)) {
    this.#content = content;
  }

  /** The bytes that an earlier reply had for it, or else a function that builds its value. */
  get content(): Buffer | (() => object) {
    return this.#content;
  }
}
