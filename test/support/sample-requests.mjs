import { loadContract } from './internals.mjs';
import { createSampleItems, FOREIGN_ID_CODES, CUSTOM_SAMPLES } from './custom-samples.mjs';

const contract = await loadContract();

const TEXTS = {
  ImAddress: 'new@example.com',
  TelUriAddress: 'tel:+14255550100',
  ImContactSipUriAddress: 'sip:new@example.com',
  SmtpAddress: 'new-list@example.com',
};

/**
 * Makes a valid request for any operation: the custom one, or else one from the XSD alone.
 * `idFor` takes the path of each id in it, such as `GetImItems/ContactIds/ItemId` or `GetItem/card`.
 */
export function sampleRequest(name, idFor) {
  const { request } = contract.messagesOf(name);
  const custom = CUSTOM_SAMPLES[name]?.((kind) => idFor(`${name}/${kind}`));
  if (custom === undefined) return generated(request, idFor);
  const { attributes = '', content = custom } = custom;
  return `<${request.prefix}:${name} ${attributes}>${content}</${request.prefix}:${name}>`;
}

function generated(request, idFor) {
  const hasId = ({ type }) => type.name === 'ItemIdType' || (type.fields ?? []).some(hasId);
  const text = (field) =>
    TEXTS[field.name] ?? field.type.values[0] ?? { boolean: 'true', number: '1', string: 'New' }[field.type.primitive];
  const write = (field, path) => {
    const tag = `${field.prefix}:${field.name}`;
    if (field.type.name === 'ItemIdType') return `<${tag} Id="${idFor(path)}"/>`;
    if (field.type.kind === 'simple') return `<${tag}>${text(field)}</${tag}>`;
    const wanted = field.type.fields.filter((child) => !child.optional || hasId(child) || child.name === 'DisplayName');
    const attributes = wanted.filter((child) => child.isAttribute).map((child) => ` ${child.name}="${text(child)}"`);
    const children = wanted.filter((child) => !child.isAttribute).map((child) => write(child, `${path}/${child.name}`));
    return `<${tag}${attributes.join('')}>${children.join('')}</${tag}>`;
  };
  return write(request, request.name);
}

export function idPathsOf(name) {
  const paths = [];
  sampleRequest(name, (path) => paths.push(path));
  return paths;
}

const itemKindAt = (path) => path.split('/').at(-1);

/** The response code for another mailbox's id at that path. */
export const codeForForeignId = (path) => FOREIGN_ID_CODES[itemKindAt(path)] ?? 'ErrorNonExistentMailbox';

/** Gives a caller one item of each kind, and returns an `idFor` that picks the right one. It takes the name of a kind too. */
export async function populateMailbox(caller) {
  const items = await createSampleItems(caller);
  return (path) =>
    items[itemKindAt(path)] ??
    (/\/ContactId/.test(path)
      ? items.contact
      : /^RemoveDistribution/.test(path)
        ? items.distributionGroup
        : items.group);
}
