import { decodeXml } from '../../xml/decode.js';
import { XmlDocument } from '../../xml/document.js';
import { attributeOf, elementsOf, type XmlElement } from '../../xml/element.js';
import { XmlProblem } from '../../xml/problem.js';
import { badRequest, DavRefusal } from './dav-refusal.js';
import { type DavName, davNameOf } from './names.js';

/** Of elements and attributes. It allows a multiget of a large book at once. */
const MAX_NODES = 50_000;

/** libxml2 reads on after an undeclared prefix, and takes it for a part of the name. */
export function hasUndeclaredPrefix(root: XmlElement): boolean {
  for (const { name, attributes } of elementsOf(root))
    if (name.includes(':') || attributes.some((attribute) => attribute.name.includes(':'))) return true;
  return false;
}

/** The root of a request's body, or undefined if the body is empty. The parser must be loaded. */
export function parseRequestXml(body: Buffer, charset: string | undefined, maxDepth: number): XmlElement | undefined {
  try {
    const text = decodeXml(body, charset);
    if (text.trim() === '') return undefined;
    const document = XmlDocument.parse(text, { maxDepth, maxNodes: MAX_NODES });
    document.dispose();
    if (hasUndeclaredPrefix(document.root)) throw badRequest('The XML has a prefix that is not declared.');
    return document.root;
  } catch (error) {
    if (!(error instanceof XmlProblem)) throw error;
    if (error.kind === 'over-limit') throw new DavRefusal(413, error.reason, '', 'too-large');
    throw badRequest(`The XML cannot be read: ${error.message}`);
  }
}

export const childOf = (parent: XmlElement | undefined, name: DavName): XmlElement | undefined =>
  parent?.children.find((child) => davNameOf(child) === name);

export const childrenOf = (parent: XmlElement | undefined, name: DavName): XmlElement[] =>
  parent?.children.filter((child) => davNameOf(child) === name) ?? [];

/** The value of an attribute that takes one of `choices`, of which the first is the default. */
export function choiceOf<Choice extends string>(
  holder: XmlElement,
  name: string,
  choices: readonly [Choice, ...Choice[]],
): Choice {
  const given = attributeOf(holder, name)?.trim() ?? choices[0];
  const choice = choices.find((each) => each === given);
  if (choice === undefined) throw badRequest(`The attribute ${name} must be one of ${choices.join(', ')}.`);
  return choice;
}

/** The number in a `limit` of either namespace, or Infinity. */
export function limitIn(report: XmlElement): number {
  const limit = childOf(report, 'd:limit') ?? childOf(report, 'card:limit');
  if (!limit) return Infinity;
  const text = (childOf(limit, 'd:nresults') ?? childOf(limit, 'card:nresults'))?.text.trim() ?? '';
  if (!/^\d+$/.test(text)) throw badRequest('A limit needs nresults, with a whole number.');
  return Number(text);
}

export function checkCount(count: number, most: number, noun: string): void {
  if (count > most) throw new DavRefusal(413, `A request may have ${most} ${noun}.`, '', 'too-large');
}
