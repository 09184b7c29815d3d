/**
 * An element of a repeating field that is built only as it is written, or is copied from an earlier reply. It stands in
 * a response in the place of its value, where only the writers of replies can read it.
 */
export class ReplyPart<Value extends object = object> {
  // Not an ordinary property, or measuring a response would walk through the bytes.
  readonly #content: Buffer | (() => Value);
  /** Where its writer put it in the reply. Both are 0 if the writer could not tell. */
  start = 0;
  end = 0;

  constructor(content: Buffer | (() => Value)) {
    this.#content = content;
  }

  /** The bytes that an earlier reply had for it, or else a function that builds its value. */
  get content(): Buffer | (() => Value) {
    return this.#content;
  }

  /** This part, with the type that a response declares. */
  asValue(): Value {
    return this as unknown as Value;
  }
}
