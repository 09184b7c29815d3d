import { loadContract } from '../../dist/contract/contract.js';

const contract = await loadContract();

const TEXTS = {
  ImAddress: 'new@example.com',
  TelUriAddress: 'tel:+14255550100',
  ImContactSipUriAddress: 'sip:new@example.com',
  SmtpAddress: 'new-list@example.com',
};

/**
 * Makes a valid request for any operation from the XSD alone, so that a new operation needs no sample.
 * `idFor` takes the path of each id in it, such as `GetImItems/ContactIds/ItemId`.
 */
export function sampleRequest(name, idFor) {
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
  return write(contract.messagesOf(name).request, name);
}

export function idPathsOf(name) {
  const paths = [];
  sampleRequest(name, (path) => paths.push(path));
  return paths;
}

/** Gives a caller one item of each kind, and returns an `idFor` that picks the right one. */
export async function furnish(caller) {
  const group = await caller.addGroup('Team');
  const contact = await caller.addContact('friend@example.com', 'Friend', group);
  const distributionGroup = await caller.addDistributionGroup('sales@example.com', 'Sales');
  return (path) => (/\/ContactId/.test(path) ? contact : /^RemoveDistribution/.test(path) ? distributionGroup : group);
}
