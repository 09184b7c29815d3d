import { isUtf8 } from 'node:buffer';
import { decodeXml } from '../../xml/decode.js';
import { parseXml } from '../../xml/document.js';
import { escapeXml } from '../../xml/escape.js';
import { overLimit, XmlProblem } from '../../xml/problem.js';
import type { ComplexType, Field, SimpleType } from '../contract/schema-model.js';
import { Fault } from '../soap/fault.js';

/** `field` is a header, or a path such as `Container[0].Add[1].Type`. It is empty for the request as a whole. */
export function fieldFault(field: string, reason: string): Fault {
  return new Fault('ErrorSchemaValidation', `${field || 'The request'} ${reason}`, { path: field || undefined });
}

// eslint-disable-next-line no-control-regex -- what XML cannot carry, and so SOAP could neither send nor return
const NOT_IN_XML = /[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF\p{Surrogate}]/u;
const KINDS = { string: 'a string', xml: 'a string', number: 'a whole number', boolean: 'true or false' };

export const childPath = (path: string, name: string): string => (path ? `${path}.${name}` : name);

/** JSON is Unicode, so unlike XML it gets no guess at a code page: one must be named. */
export function parseJson(bytes: Buffer, charset?: string): unknown {
  const isWide = bytes.subarray(0, 4).includes(0);
  if (!isWide && !isUtf8(bytes) && /^(utf|$)/i.test(charset ?? ''))
    throw fieldFault('', 'is not UTF-8. Send that, or name its charset in Content-Type.');
  const text = decodeXml(bytes, charset);
  try {
    return text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    // Only the position is passed on, since the parser's message quotes the request, which may hold a secret.
    const place = /at position \d+/.exec((error as Error).message)?.[0];
    throw fieldFault('', `is not JSON${place ? `: it goes wrong ${place}` : ''}.`);
  }
}

/**
 * A JSON request as the element that a SOAP caller would send, so that the XSD judges both alike. It checks only what
 * XML cannot tell: the JSON type of each value. Each element starts a line, by which a problem is traced to its field.
 */
export class RequestXml {
  readonly text: string;
  private readonly pathOfLine: string[] = [];

  constructor(
    element: Field,
    request: unknown,
    private readonly maxDepth = Infinity,
  ) {
    this.text = this.element(element, request, '', 0).slice(1);
  }

  /** Converts a problem on a line of `text` into a fault that names the JSON field. */
  faultFor({ reason, place }: XmlProblem): Fault {
    const path = this.pathOfLine[place.line - 1] ?? '';
    const attribute = /^Element '[^']*', attribute '(\w+)'/.exec(reason)?.[1];
    const cause = reason.replace(/^Element '[^']*'(, attribute '\w+')?: (\[facet '\w+'\] )?/, '');
    return fieldFault(attribute ? childPath(path, attribute) : path, `is not valid. ${cause}`);
  }

  private element({ prefix, name, type }: Field, value: unknown, path: string, depth: number): string {
    if (depth >= this.maxDepth) throw overLimit('The request is nested too deep.');
    this.pathOfLine.push(path);
    const [indent, tag] = [`\n${'  '.repeat(depth)}`, `${prefix}:${name}`];
    if (type.kind === 'simple') return `${indent}<${tag}>${this.simple(type, value, path)}</${tag}>`;
    let [attributes, content, children] = ['', '', ''];
    for (const [field, given] of givenFields(type, value, path)) {
      const at = childPath(path, field.name);
      if (field.type.kind === 'simple' && field.isAttribute)
        attributes += ` ${field.name}="${this.simple(field.type, given, at)}"`;
      else if (field.type.kind === 'simple' && field.isContent) content = this.simple(field.type, given, at);
      else if (!field.repeated) children += this.element(field, given, at, depth + 1);
      else if (!Array.isArray(given)) throw fieldFault(at, 'must be an array.');
      else if (given.length === 0 && !field.optional) throw fieldFault(at, 'needs at least one item.');
      else
        for (const [index, item] of given.entries())
          children += this.element(field, item, `${at}[${index}]`, depth + 1);
    }
    if (children) {
      this.pathOfLine.push(path);
      content = children + indent;
    }
    return `${indent}<${tag}${attributes}${content ? `>${content}</${tag}>` : '/>'}`;
  }

  private simple({ primitive }: SimpleType, value: unknown, path: string): string {
    const fits =
      primitive === 'number' ? Number.isSafeInteger(value) : typeof value === primitive.replace('xml', 'string');
    if (!fits) throw fieldFault(path, `must be ${KINDS[primitive]}.`);
    const text = String(value);
    if (NOT_IN_XML.test(text)) throw fieldFault(path, 'holds a control character or half of a surrogate pair.');
    if (primitive !== 'xml') return escapeXml(text);
    checkWellFormed(text, path);
    this.pathOfLine.push(...(text.match(/\r\n?|\n/g) ?? []).map(() => path));
    return text;
  }
}

/** XML values are inserted unescaped, so one that is not well-formed by itself could close the element around it. */
function checkWellFormed(xml: string, path: string): void {
  try {
    if (/^\s*<\?xml\s/.test(xml)) throw new XmlProblem('Leave out the XML declaration.');
    if (xml.trim() !== '') parseXml(xml);
  } catch (error) {
    if (!(error instanceof XmlProblem) || error.kind === 'over-limit') throw error;
    throw fieldFault(path, `must be one well-formed XML element. ${error.message}`);
  }
}

/** In the order of the XSD, except that those of a repeating choice keep the caller's order. Null counts as absent. */
function givenFields({ fields }: ComplexType, value: unknown, path: string): [Field, unknown][] {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw fieldFault(path, 'must be an object.');
  const given = new Map<Field, unknown>();
  for (const [name, one] of Object.entries(value) as [string, unknown][]) {
    const field = fields.find((known) => known.name === name);
    if (!field) {
      const meant = fields.find((known) => known.name.toLowerCase() === name.toLowerCase());
      const hint = meant
        ? `Write ${meant.name}.`
        : `The fields here are: ${fields.map((known) => known.name).join(', ') || 'none'}.`;
      throw fieldFault(childPath(path, name.slice(0, 100)), `is not a field. ${hint}`);
    }
    if (one !== null && one !== undefined) given.set(field, one);
  }
  const missing = fields.find((field) => !field.optional && !given.has(field));
  if (missing) throw fieldFault(childPath(path, missing.name), 'is required.');
  const rank = (field: Field): number => (field.inRepeatingChoice ? fields.length : fields.indexOf(field));
  return [...given].sort(([left], [right]) => rank(left) - rank(right));
}
