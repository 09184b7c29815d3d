import type { ComplexType, Field, SchemaModel } from '../contract/schema-model.js';
import { escapeXml } from '../xml/escape.js';

type Write = (value: unknown) => string;
type Fields = Readonly<Record<string, unknown>>;

/** Writes plain data as an element of the contract. Order and namespaces come from the XSD, and all text is escaped. */
export class ElementWriter {
  private readonly writers = new Map<Field, Write>();

  constructor(private readonly model: SchemaModel) {}

  /** Uses the prefixes m, t and u, which the envelope must declare. */
  write(qualifiedName: string, value: object): string {
    const element = this.model.elements.get(qualifiedName);
    if (!element) throw new Error(`The contract has no element ${qualifiedName}.`);
    return this.writerFor(element)(value);
  }

  private writerFor(field: Field): Write {
    let writer = this.writers.get(field);
    if (!writer) this.writers.set(field, (writer = this.compile(field)));
    return writer;
  }

  private compile({ name, prefix, type, isAttribute, repeated }: Field): Write {
    if (isAttribute) return (value) => ` ${name}="${escapeXml(String(value))}"`;
    const tag = `${prefix}:${name}`;
    const [open, close] = [`<${tag}>`, `</${tag}>`];
    const one: Write =
      type.kind === 'complex' ? this.compileComplex(tag, type) : (value) => open + escapeXml(String(value)) + close;
    if (!repeated) return one;
    return (values) => {
      let xml = '';
      for (const value of values as unknown[]) xml += one(value);
      return xml;
    };
  }

  private compileComplex(tag: string, { fields }: ComplexType): Write {
    const [open, close] = [`<${tag}`, `</${tag}>`];
    const attributes = this.compileFields(fields.filter((field) => field.isAttribute));
    const children = this.compileFields(fields.filter((field) => !field.isAttribute));
    return (value) => {
      const content = children(value);
      return open + attributes(value) + (content === '' ? '/>' : '>' + content + close);
    };
  }

  private compileFields(fields: readonly Field[]): Write {
    // Compiled on first use, so that a type may contain itself.
    let parts: { name: string; write: Write }[] | undefined;
    return (value) => {
      parts ??= fields.map((field) => ({ name: field.name, write: this.writerFor(field) }));
      let xml = '';
      for (const { name, write } of parts) {
        const fieldValue = (value as Fields)[name];
        if (fieldValue !== undefined) xml += write(fieldValue);
      }
      return xml;
    };
  }
}
