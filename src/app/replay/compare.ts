import { AUTODISCOVER_NS } from '../../formats/contract/autodiscover.js';
import { XmlDocument } from '../../xml/document.js';
import { attributeOf, isNamed, type XmlAttribute, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import {
  endpointIdAttribute,
  holdsId,
  holdsOpaqueValue,
  holdsStateToken,
  type IdMap,
  isChangeKey,
  isUuid,
  memberKeyAttribute,
} from './id-map.js';
import type { IgnoredPaths } from './ignored-paths.js';

export interface Difference {
  readonly path: string;
  readonly expected: string;
  readonly actual: string;
}

interface Located {
  readonly element: XmlElement;
  readonly path: string;
}

const TIME = /^\s*\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[\d.]*(Z|[+-]\d\d:\d\d)?\s*$/;
const TIME_ELEMENT = /Time$|^TimeStamp$|^DateTime/;
/** The MAPI tags of the times at which an item or a folder was made or changed. */
const TIME_TAG = /^0x(3007|3008|670a)$/i;
const TIME_ATTRIBUTE = /^(PublishedTime|ExpiresAt)$/;
/** The line and position in a fault are ignored: replay edits a request's credentials and ids, which moves them. */
const POSITION_ELEMENT = /^Line(Number|Position)$/;
const POSITION_IN_TEXT = /Line \d+, position \d+\.$/;
const FAULT_TEXT = /\/Fault\/|^\/Autodiscover\/Response\/Error\//;
const FAULT_CODE = /\/Fault\/(faultcode|Code\/.*Value)$/;

/**
 * Returns the first significant difference. It still walks both replies to the end, to map the ids that later steps
 * need.
 */
export function compareReplies(
  expectedText: string,
  actualText: string,
  ids: IdMap,
  ignored: IgnoredPaths,
): Difference | undefined {
  const expected = XmlDocument.parse(expectedText);
  try {
    const actual = XmlDocument.parse(actualText);
    try {
      return new Comparison({ expected, actual }, ids, ignored).run();
    } finally {
      actual.dispose();
    }
  } finally {
    expected.dispose();
  }
}

class Comparison {
  private first: Difference | undefined;

  constructor(
    private readonly documents: Record<'expected' | 'actual', XmlDocument>,
    private readonly ids: IdMap,
    private readonly ignored: IgnoredPaths,
  ) {}

  run(): Difference | undefined {
    const { expected, actual } = this.documents;
    this.compareElements(expected.root, actual.root, `/${expected.root.name}`);
    return this.first;
  }

  private compareElements(expected: XmlElement | undefined, actual: XmlElement | undefined, path: string): void {
    if (!expected || !actual || expected.name !== actual.name) {
      this.recordDifference(path, expected ? `<${expected.name}>` : 'nothing', actual ? `<${actual.name}>` : 'nothing');
      return;
    }
    if (expected.namespace !== actual.namespace) {
      this.recordDifference(path, `the namespace "${expected.namespace}"`, `the namespace "${actual.namespace}"`);
    }
    this.compareAttributes(expected, actual, path);
    const [expectedText, actualText] = [
      this.comparableText('expected', expected, path),
      this.comparableText('actual', actual, path),
    ];
    const onlyIndentation = actualText === '' && /^\s*\n\s*$/.test(expectedText);
    if (holdsStateToken(expected) && expectedText && actualText) this.ids.bindLatest(expectedText, actualText);
    else if (holdsOpaqueValue(expected) && expectedText && actualText) {
      const conflict = this.ids.bind(expectedText, actualText);
      if (conflict) this.recordDifference(path, quoted(expectedText), conflict);
    } else if (expectedText !== actualText && !onlyIndentation)
      this.recordDifference(path, quoted(expected.text), quoted(actual.text));

    const [expectedChildren, actualChildren] = [
      this.comparedChildren(expected, path),
      this.comparedChildren(actual, path),
    ];
    for (let index = 0; index < Math.max(expectedChildren.length, actualChildren.length); index++) {
      const [left, right] = [expectedChildren[index], actualChildren[index]];
      this.compareElements(left?.element, right?.element, (left ?? right)?.path ?? path);
    }
  }

  private compareAttributes(expected: XmlElement, actual: XmlElement, elementPath: string): void {
    for (const { namespace, name } of [...expected.attributes, ...actual.attributes]) {
      const path = `${elementPath}/@${name}`;
      if (isChangeKey(name) || this.ignored.has(path)) continue;
      const [left, right] = [expected, actual].map(({ attributes }) =>
        attributes.find((other) => isNamed(other, namespace, name)),
      );
      if (name === memberKeyAttribute(expected)) {
        // A server chooses it freely.
        if (left && right) this.ids.bindLatest(left.value, right.value);
      } else if (left && right && holdsId(expected, name)) {
        const conflict = this.ids.bind(left.value, right.value);
        if (conflict) this.recordDifference(path, quoted(left.value), conflict);
        else this.ids.bindChangeKeys(expected, actual, name);
      } else if (left && right && right === endpointIdAttribute(actual) && isUuid(right.value)) {
        const conflict = this.ids.bind(left.value, right.value);
        if (conflict) this.recordDifference(path, quoted(left.value), conflict);
      } else if (this.comparableValue('expected', expected, left) !== this.comparableValue('actual', actual, right)) {
        this.recordDifference(path, left ? quoted(left.value) : 'nothing', right ? quoted(right.value) : 'nothing');
      }
    }
  }

  private comparableValue(
    side: 'expected' | 'actual',
    element: XmlElement,
    attribute: XmlAttribute | undefined,
  ): string | undefined {
    if (!attribute) return undefined;
    const { name, value } = attribute;
    if (element.namespace === NS.u && TIME_ATTRIBUTE.test(name) && TIME.test(value)) return 'a time';
    return isNamed(attribute, NS.xsi, 'type') ? this.expandName(side, element, value) : value;
  }

  /** The text of an element, without what changes from one run to the next. */
  private comparableText(side: 'expected' | 'actual', element: XmlElement, path: string): string {
    const { name, text, children } = element;
    if (children.length > 0) return text.trim();
    if (TIME_ELEMENT.test(name) && TIME.test(text)) return 'a time';
    // A UID that the server made differs from run to run.
    if (name === 'MimeContent')
      return Buffer.from(text, 'base64')
        .toString()
        .replace(/urn:uuid:\S+|^UID:.*/gm, 'a UID');
    if (FAULT_CODE.test(path)) return this.expandName(side, element, text);
    if (FAULT_TEXT.test(path)) return POSITION_ELEMENT.test(name) ? 'a place' : text.replace(POSITION_IN_TEXT, '');
    return text;
  }

  private expandName(side: 'expected' | 'actual', element: XmlElement, qualifiedName: string): string {
    const [name = '', prefix = ''] = qualifiedName.trim().split(':').reverse();
    return `{${this.documents[side].namespacesAt(element)[prefix] ?? ''}}${name}`;
  }

  private comparedChildren(parent: XmlElement, parentPath: string): Located[] {
    const isTime = parent.children.some((child) => TIME_TAG.test(attributeOf(child, 'PropertyTag') ?? ''));
    const totals = new Map<string, number>();
    for (const { name } of parent.children) totals.set(name, (totals.get(name) ?? 0) + 1);
    const seen = new Map<string, number>();
    return parent.children
      .map((element) => {
        const position = (seen.get(element.name) ?? 0) + 1;
        seen.set(element.name, position);
        return {
          element,
          path: `${parentPath}/${element.name}${totals.get(element.name) === 1 ? '' : `[${position}]`}`,
        };
      })
      .filter((child) => this.isCompared(child) && !(isTime && TIME.test(child.element.text)));
  }

  /** A Header that holds only the server's version counts as absent, since Exchange sends no Header with a fault. */
  private isCompared({ element, path }: Located): boolean {
    const isVersion = [NS.t, AUTODISCOVER_NS.soap].some((namespace) =>
      isNamed(element, namespace, 'ServerVersionInfo'),
    );
    if (this.ignored.has(path) || isVersion) return false;
    return path !== '/Envelope/Header' || this.comparedChildren(element, path).length > 0;
  }

  private recordDifference(path: string, expected: string, actual: string): void {
    // Texts that differ only in composition or in a kind of space would be shown alike.
    const alike = expected.normalize('NFKC') === actual.normalize('NFKC');
    const shown = (text: string): string =>
      alike ? text.replace(/\P{ASCII}/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16) ?? ''}}`) : text;
    this.first ??= { path, expected: shown(expected), actual: shown(actual) };
  }
}

function quoted(text: string): string {
  return JSON.stringify(text.length > 500 ? `${text.slice(0, 500)}…` : text);
}
