import type { ContactFieldName } from '../../../../domain/book/contact-fields.js';
import { typeOf } from '../../../../domain/book/value-types.js';
import { Refusal } from '../../../../domain/refusal.js';
import type { Filter, Relation } from '../../../../domain/search/filter.js';
import { BY_NAME, type Order } from '../../../../domain/search/find.js';
import { ALL_EMAIL_FIELDS, ALL_IM_FIELDS, ALL_PHONE_FIELDS } from '../../../../domain/search/keys.js';
import { parsePlainWords, parseQueryString } from '../../../../domain/search/query-string.js';
import { checkedText } from '../../../../domain/text.js';
import type {
  ContainsExpressionType,
  NonEmptyArrayOfFieldOrdersType,
  RestrictionType,
  TwoOperandExpressionType,
} from '../../../../formats/contract/types.generated.js';
import type { ContractVersion } from '../../../../formats/contract/versions.js';
import { checkCount } from './batch.js';
import { choicesAt, readAt } from './field-paths.js';
import { checkPropertyName, fieldsAt, type FieldUriMap, nameOf, type PropertyPath } from './property-paths.js';

const MAX_CONDITIONS = 250;
const MAX_SORT_FIELDS = 8;
const RELATIONS = {
  IsEqualTo: '=',
  IsNotEqualTo: '=',
  IsGreaterThan: '>',
  IsGreaterThanOrEqualTo: '>=',
  IsLessThan: '<',
  IsLessThanOrEqualTo: '<=',
} as const;

const constantAt = (path: string, text: string): string =>
  readAt(`${path}.Constant.Value`, () => checkedText(text, 'The constant', 1024));

const ADDRESSES_OF_RECORDS: Partial<Record<ContactFieldName, ContactFieldName>> = {
  AbchEmailAddresses: 'AbchAddresses',
  Urls: 'UrlAddresses',
};

type FieldsAt = (path: PropertyPath) => readonly ContactFieldName[] | undefined;

/** A path that names all addresses or all numbers also covers those for which Exchange has no place. */
function searchedFields(fieldUris: FieldUriMap, version?: ContractVersion): FieldsAt {
  return (path) => {
    checkPropertyName(path, version);
    const fields = fieldsAt(path, fieldUris, version);
    if (!fields) return undefined;
    if (fields.length === 1) return fields.map((field) => ADDRESSES_OF_RECORDS[field] ?? field);
    return [ALL_EMAIL_FIELDS, ALL_IM_FIELDS, ALL_PHONE_FIELDS].find(([first]) => first === fields[0]) ?? fields;
  };
}

function onFields(path: PropertyPath, fieldsOf: FieldsAt, condition: (field: ContactFieldName) => Filter): Filter {
  const parts = fieldsOf(path)?.map(condition);
  if (!parts?.[0])
    throw new Refusal('invalid', `${nameOf(path)} cannot be used in a restriction here.`, {
      code: 'ErrorUnsupportedPathForQuery',
    });
  return parts.length === 1 ? parts[0] : { test: 'or', parts };
}

function comparison(
  expression: TwoOperandExpressionType,
  relation: Relation,
  fieldsOf: FieldsAt,
  path: string,
): Filter {
  const { Constant } = expression.FieldURIOrConstant;
  if (!Constant)
    throw new Refusal('invalid', `${nameOf(expression.FieldURIOrConstant)} cannot be compared with. Give a Constant.`, {
      code: 'ErrorInvalidRestriction',
    });
  return onFields(expression, fieldsOf, (field) => {
    const value = typeOf(field).normalize(constantAt(`${path}.FieldURIOrConstant`, Constant.Value));
    if (value === undefined)
      throw new Refusal('invalid', `${nameOf(expression)} can be compared only with ${typeOf(field).noun}.`, {
        code: 'ErrorInvalidValueForProperty',
      });
    return { test: 'compare', field, relation, value };
  });
}

function containment(expression: ContainsExpressionType, fieldsOf: FieldsAt, path: string): Filter {
  const { ContainmentMode: mode = 'Substring', ContainmentComparison: comparing = 'Loose' } = expression;
  const value = constantAt(path, expression.Constant.Value);
  const [ignoreCase, ignoreAccents] = [/Loose|IgnoreCase/.test(comparing), /Loose|NonSpac/.test(comparing)];
  return onFields(expression, fieldsOf, (field) => ({
    test: 'contains',
    field,
    value,
    mode,
    ignoreCase,
    ignoreAccents,
  }));
}

export function filterOf(
  restriction: RestrictionType | undefined,
  fieldUris: FieldUriMap,
  version?: ContractVersion,
  root = 'Restriction',
): Filter | undefined {
  const fieldsOf = searchedFields(fieldUris, version);
  let conditions = 0;
  /** `path` is that of the expression's one element, such as `Restriction.And.Exists[1]`. */
  function read(expression: RestrictionType, path: string): Filter {
    if (++conditions > MAX_CONDITIONS)
      throw new Refusal('invalid', `The restriction has more than ${MAX_CONDITIONS} parts.`, {
        code: 'ErrorRestrictionTooComplex',
      });
    const { And, Or, Not, Exists, Contains } = expression;
    const parts = And ?? Or;
    if (parts) return { test: And ? 'and' : 'or', parts: choicesAt(parts, path).map((part) => read(...part)) };
    if (Not) return { test: 'not', part: read(Not, `${path}.${Object.keys(Not).join()}`) };
    if (Exists) return onFields(Exists, fieldsOf, (field) => ({ test: 'exists', field }));
    if (Contains) return containment(Contains, fieldsOf, path);
    for (const [name, relation] of Object.entries(RELATIONS)) {
      const operands = expression[name as keyof typeof RELATIONS];
      const part = operands && comparison(operands, relation, fieldsOf, path);
      if (part) return name === 'IsNotEqualTo' ? { test: 'not', part } : part;
    }
    throw new Refusal('invalid', `${Object.keys(expression).join()} is not served here.`, {
      code: 'ErrorInvalidRestriction',
    });
  }
  return restriction && readAt(root, () => read(restriction, `${root}.${Object.keys(restriction).join()}`));
}

export function queryStringFilter(text = '', version?: ContractVersion): Filter | undefined {
  const parse = version === 1 ? parsePlainWords : parseQueryString;
  return readAt('QueryString', () => parse(checkedText(text, 'The QueryString')));
}

export function orderOf(
  sortOrder: NonEmptyArrayOfFieldOrdersType | undefined,
  fieldUris: FieldUriMap,
  version?: ContractVersion,
): readonly Order[] {
  if (!sortOrder) return BY_NAME;
  checkCount(sortOrder.FieldOrder, 'fields to sort by', MAX_SORT_FIELDS);
  return sortOrder.FieldOrder.map((order) => {
    const [field] = searchedFields(fieldUris, version)(order) ?? [];
    if (!field)
      throw new Refusal('invalid', `${nameOf(order)} cannot be sorted by here.`, {
        code: 'ErrorUnsupportedPathForSortGroup',
        path: 'SortOrder',
      });
    return { field, descending: order.Order === 'Descending' };
  });
}
