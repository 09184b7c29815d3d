import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/command.mjs';
import { NS } from '../support/envelope.mjs';
import { parseWithProduct, spansOf } from '../support/internals.mjs';
import { needs, program, XERCES } from '../support/tools.mjs';
import { useWorld } from '../support/world.mjs';
import { elementsOf, parseXml, partsOf } from '../support/xml.mjs';
import { contentOf, JUDGES, SCHEMA } from './microsoft.mjs';

/** Why even a strict server lets through what the schema does not, and how to know such a request. */
const DEPARTURES = {
  'exchangelib sends several names': /<\/m:UnresolvedEntry><m:UnresolvedEntry>/,
  "Microsoft's reference has this namespace": /<m:ExpandDL>\s*<t:Mailbox>/,
  "Evolution sends an item's fields out of order": /<!-- swapped in an item -->/,
  'a field that we do not keep is refused by name, whatever it holds': /<t:InReplyTo( Unknown|><t:Unknown)/,
};

/** Our fixtures' requests, one for each distinct outline. Microsoft's schema judges SOAP 1.1 only. */
function seedRequests() {
  const outline = ({ name, attributes, children }) =>
    `${name}[${attributes.map((each) => each.name)}](${children.map(outline)})`;
  const folder = join(ROOT, 'fixtures');
  const texts = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.request.xml') && !/^(faults|autodiscover)/.test(name))
    .map((name) => readFileSync(join(folder, name), 'utf8'));
  return [...new Map(texts.map((text) => [outline(parseXml(text)), text])).values()];
}

/** The request, and every way of breaking one of its elements or attributes. */
function* mutationsOf(text) {
  yield text;
  // The product's parser, since it gives the position of each element.
  const root = parseWithProduct(text);
  const spans = spansOf(text, root);
  const { headers, content } = partsOf(root);
  for (const element of [...headers, content].flatMap((top) => [...elementsOf(top)])) {
    const { start, contentStart, contentEnd, end } = spans.get(element);
    const splice = (from, to, replacement) => text.slice(0, from) + replacement + text.slice(to);
    const [whole, tag] = [text.slice(start, end), `${element.prefix}:${element.name}`];
    const inTag = (attributes) => splice(start + 1 + tag.length, start + 1 + tag.length, ` ${attributes}`);
    yield inTag('Unknown="1"');
    yield inTag(`xmlns:i="${NS.xsi}" i:nil="true"`);
    for (const { name } of element.attributes) {
      for (const value of ['', `${name}=""`, `${name}="?"`]) {
        yield splice(
          start,
          contentStart,
          text.slice(start, contentStart).replace(new RegExp(`\\b${name}="[^"]*"`), value),
        );
      }
    }
    if (contentEnd < end) {
      for (const inside of ['', 'some text', '<t:Unknown/>']) yield splice(contentStart, contentEnd, inside);
    }
    if (element === content) {
      for (const suffix of ['Type', 'RequestType'])
        yield inTag(`xmlns:i="${NS.xsi}" i:type="m:${element.name}${suffix}"`);
    } else if (!headers.includes(element)) {
      yield splice(start, end, '');
      yield splice(start, end, whole + whole);
      yield splice(start, end, whole.replaceAll(tag, `${element.prefix === 'm' ? 't' : 'm'}:${element.name}`));
    }
    const [first, second] = element.children.map((child) => spans.get(child));
    if (!second) continue;
    const isInItem = ['Contact', 'DistributionList'].some(
      (item) => text.lastIndexOf(`<t:${item}>`, start) > text.lastIndexOf(`</t:${item}>`, start),
    );
    const swapped = text.slice(second.start, second.end) + text.slice(first.start, first.end);
    yield splice(first.start, second.end, swapped + (isInItem ? '<!-- swapped in an item -->' : ''));
  }
}

describe("a strict server and Microsoft's schema", () => {
  needs(SCHEMA, program('xmllint', 'libxml2-utils'), XERCES);
  const world = useWorld({ strict: true });

  for (const [name, judge] of Object.entries(JUDGES)) {
    it(`agree on valid requests and on systematically broken ones, by ${name}`, async () => {
      const requests = [...new Set(seedRequests().flatMap((text) => [...mutationsOf(text)]))];
      const verdicts = await judge(requests);
      const disagreements = [];
      const departures = new Set();
      for (const [index, request] of requests.entries()) {
        const { status, code, message } = await world.bridge.postAny(request);
        const refused = status === 500 && (code === 'ErrorSchemaValidation' || code === 'ErrorInvalidOperation');
        if (refused !== (verdicts[index] === 'valid')) continue;
        const departure = !refused && Object.keys(DEPARTURES).find((why) => DEPARTURES[why].test(request));
        if (departure) departures.add(departure);
        else disagreements.push(`${contentOf(request).name}: ${message} / ${verdicts[index]}`);
      }
      expect(disagreements).to.deep.equal([]);
      expect(departures).to.have.keys(Object.keys(DEPARTURES));
      const valid = verdicts.filter((verdict) => verdict === 'valid').length;
      console.log(`      ${requests.length} requests, ${valid} of them valid`);
      expect(Math.min(valid, requests.length - valid), 'requests of the rarer verdict').to.be.above(100);
    });
  }
});
