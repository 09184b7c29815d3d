import { XmlEditor } from '../../xml/editor.js';
import { isNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import type { Contract } from '../contract/contract.js';
import type { SchemaType } from '../contract/schema-model.js';
import { partsOf } from './envelope.js';

// Exchange takes two things out of the schema's order: the fields of an item, as Evolution sends them, and a
// Restriction at the start of FindPeople, as the Managed API sends it.

const ITEM_TYPES: readonly (string | undefined)[] = ['ItemType', 'ContactItemType', 'DistributionListType'];

/** Finds the elements at or below this one whose children need sorting, and puts the sorted children in `orders`. */
function findOrders(
  element: XmlElement,
  type: SchemaType | undefined,
  isInItem: boolean,
  orders: Map<XmlElement, XmlElement[]>,
): void {
  if (type?.kind !== 'complex') return;
  const fields = type.fields.filter(({ isAttribute }) => !isAttribute);
  const positionOf = ({ name }: XmlElement): number => fields.findIndex((field) => field.name === name);
  const { children } = element;
  const isItemPart = isInItem || ITEM_TYPES.includes(type.name);
  for (const child of children) findOrders(child, fields[positionOf(child)]?.type, isItemPart, orders);

  const sorted = children.toSorted((left, right) => positionOf(left) - positionOf(right));
  const areInOrder = (some: readonly XmlElement[]): boolean =>
    sorted.filter((child) => some.includes(child)).every((child, index) => child === some[index]);
  if (sorted.every((child, index) => child === children[index]) || children.some((child) => positionOf(child) < 0))
    return;
  const hasRestrictionFirst =
    isNamed(element, NS.m, 'FindPeople') &&
    children[0]?.name === 'Restriction' &&
    children.length <= fields.length &&
    areInOrder(children.slice(1));
  if (isItemPart || hasRestrictionFirst) orders.set(element, sorted);
}

/** The envelope with those fields in the schema's order, or undefined if none is out of it. */
export function withFieldsInOrder(text: string, contract: Contract): string | undefined {
  const editor = new XmlEditor(text);
  const { content } = partsOf(editor.root);
  if (!content || !contract.operations.has(content.name)) return undefined;
  const orders = new Map<XmlElement, XmlElement[]>();
  findOrders(content, contract.messagesOf(content.name).request.type, false, orders);
  if (orders.size === 0) return undefined;
  editor.reorder(content, orders);
  return editor.toString();
}
