import { ByteWriter } from '../../xml/byte-writer.js';
import { NS } from '../../xml/namespaces.js';
import { choicesOf } from '../contract/order.js';
import { ReplyPart } from '../contract/reply-part.js';
import type { ComplexType, Field } from '../contract/schema-model.js';

type Write = (value: unknown) => void;
type Fields = Readonly<Record<string, unknown>>;

interface FieldWriter {
  readonly name: string;
  readonly write: Write;
}

/** An element that is left for a later step, and its place among the bytes of this one. */
interface Deferred {
  readonly position: number;
  readonly write: () => void;
}

/** Once a step has written this much, it defers the remaining elements of repeating fields. */
const STEP_BYTES = 2 ** 19;
const MANY_FIELDS = 20;
const MAX_CACHED_BYTES = 128;

/**
 * Selects the writers of the fields that a value has. The choice is cached, since consecutive personas mostly have the
 * same few fields.
 */
function presentFieldSelector(): (parts: readonly FieldWriter[], value: Fields) => readonly FieldWriter[] {
  let names: string[] = [];
  let present: FieldWriter[] = [];
  return (parts, value) => {
    const keys = Object.keys(value);
    if (keys.length !== names.length || keys.some((key, index) => key !== names[index])) {
      names = keys;
      present = parts.filter(({ name }) => name in value);
    }
    return present;
  };
}

const FIXED_ATTRIBUTES = new Map([
  ['contactList', ` xmlns="${NS.r}"`],
  ['contactDelta', ` xmlns="${NS.r}"`],
  // Exchange declares this element with an abstract type.
  ['m:AlternateId', ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="t:AlternateIdType"'],
]);

const NOTHING = Buffer.alloc(0);
const [END_OF_TAG, END_OF_EMPTY] = [Buffer.from('>'), Buffer.from('/>')];

/** Writes plain data as an element of the contract. Order and namespaces come from the XSD, and all text is escaped but that of the type `xml`, which must be well-formed. */
export class ElementWriter {
  private readonly writers = new Map<Field, Write>();
  private readonly out = new ByteWriter();
  private deferred: Deferred[] = [];
  /** How many bytes of the document come before those of the current step. */
  private stepOffset = 0;

  /** Uses the prefixes m, t and u, which the document around it must declare. */
  write(element: Field, value: object, before?: Buffer, after?: Buffer): Buffer {
    return Buffer.concat([...this.chunks(element, value, before, after)]);
  }

  /** Like `write`, a short step at a time. Other elements may be written between the chunks. */
  chunks(element: Field, value: object, before: Buffer = NOTHING, after: Buffer = NOTHING): Generator<Buffer> {
    return this.chunksOf(0, () => {
      this.out.markup(before);
      this.writerFor(element)(value);
      this.out.markup(after);
    });
  }

  /** Returns the offset at which the step ends, with all that it deferred. */
  private *chunksOf(offset: number, step: () => void): Generator<Buffer, number> {
    this.out.length = 0;
    this.deferred = [];
    this.stepOffset = offset;
    step();
    const [bytes, deferred] = [this.out.take(), this.deferred];
    this.deferred = [];
    let start = 0;
    for (const { position, write } of deferred) {
      if (position > start) yield bytes.subarray(start, position);
      offset = yield* this.chunksOf(offset + position - start, write);
      start = position;
    }
    yield bytes.subarray(start);
    return offset + bytes.length - start;
  }

  private writePart(part: ReplyPart, write: Write): void {
    const { out, stepOffset } = this;
    const { content } = part;
    const start = out.length;
    if (typeof content === 'function') write(content());
    else out.markup(content);
    // A part whose own children were deferred is not in one piece yet.
    if (this.deferred.length > 0) return;
    part.start = stepOffset + start;
    part.end = stepOffset + out.length;
  }

  private writerFor(field: Field): Write {
    let writer = this.writers.get(field);
    if (!writer) this.writers.set(field, (writer = this.compile(field)));
    return writer;
  }

  private compile({ name, prefix, type, isAttribute, isContent, repeated }: Field): Write {
    if (isContent) return this.compileText('', '', type.kind === 'simple' && type.primitive === 'xml');
    if (isAttribute) return this.compileText(` ${name}="`, '"');
    // The roaming list is in the default namespace, which the extensions inside it then share.
    const tag = prefix === 'r' ? name : `${prefix}:${name}`;
    const declaration = FIXED_ATTRIBUTES.get(tag) ?? '';
    const one =
      type.kind === 'complex'
        ? this.compileComplex(tag, declaration, type)
        : this.compileText(`<${tag}>`, `</${tag}>`, type.primitive === 'xml');
    if (!repeated) return one;
    const item: Write = (value) => (value instanceof ReplyPart ? this.writePart(value as ReplyPart, one) : one(value));
    return (values) => {
      for (const value of values as unknown[]) {
        if (this.out.length < STEP_BYTES) item(value);
        else this.deferred.push({ position: this.out.length, write: () => item(value) });
      }
    };
  }

  private compileText(before: string, after: string, isXml = false): Write {
    const { out } = this;
    const [open, close] = [Buffer.from(before), Buffer.from(after)];
    // Most fields are equal in all personas of a list, so the bytes of a value that comes twice in a row are cached.
    let last: unknown;
    let repeated: Buffer | undefined;
    return (value) => {
      if (value === last && repeated) {
        out.markup(repeated);
        return;
      }
      const start = out.length;
      out.markup(open);
      if (isXml) out.markup(Buffer.from(value as string));
      else out.text(typeof value === 'string' ? value : String(value));
      out.markup(close);
      repeated = value === last ? out.since(start) : undefined;
      last = out.length - start < MAX_CACHED_BYTES ? value : undefined;
    };
  }

  private compileComplex(tag: string, declaration: string, { fields }: ComplexType): Write {
    const { out } = this;
    const [open, close] = [Buffer.from(`<${tag}${declaration}`), Buffer.from(`</${tag}>`)];
    const attributes = this.compileFields(fields.filter((field) => field.isAttribute));
    const children = this.compileChildren(fields.filter((field) => !field.isAttribute));
    const openWhole = fields.some((field) => field.isAttribute) ? undefined : Buffer.from(`<${tag}>`);
    const write: Write = (value) => {
      out.markup(openWhole ?? open);
      if (!openWhole) {
        attributes(value);
        out.markup(END_OF_TAG);
      }
      const contentStart = out.length;
      const deferredBefore = this.deferred.length;
      children(value);
      const isEmpty = out.length === contentStart && this.deferred.length === deferredBefore;
      if (isEmpty) out.length--;
      out.markup(isEmpty ? END_OF_EMPTY : close);
    };
    // A frozen value is a constant that all personas share, so it is encoded once and its bytes are reused.
    let constant: { value: unknown; bytes: Buffer } | undefined;
    return (value) => {
      if (constant && constant.value === value) {
        out.markup(constant.bytes);
        return;
      }
      const start = out.length;
      write(value);
      if (!constant && this.deferred.length === 0 && Object.isFrozen(value))
        constant = { value, bytes: out.since(start) };
    };
  }

  /** In our schemas, a repeating choice comes last among the children. */
  private compileChildren(fields: readonly Field[]): Write {
    const fixed = this.compileFields(fields.filter(({ inRepeatingChoice: alternates }) => !alternates));
    const alternating = new Map(
      fields.filter(({ inRepeatingChoice: alternates }) => alternates).map((field) => [field.name, field]),
    );
    if (alternating.size === 0) return fixed;
    return (value) => {
      fixed(value);
      for (const [name, one] of choicesOf(value as Fields).flatMap((choice) => Object.entries(choice))) {
        const field = alternating.get(name);
        if (field) this.writerFor(field)([one]);
      }
    };
  }

  private compileFields(fields: readonly Field[]): Write {
    // Compiled on first use, so that a type may contain itself.
    let parts: FieldWriter[] | undefined;
    const narrowed = fields.length > MANY_FIELDS ? presentFieldSelector() : undefined;
    return (value) => {
      parts ??= fields.map((field) => ({ name: field.name, write: this.writerFor(field) }));
      for (const { name, write } of narrowed?.(parts, value as Fields) ?? parts) {
        const fieldValue = (value as Fields)[name];
        if (fieldValue !== undefined) write(fieldValue);
      }
    };
  }
}
