import { loadContract } from './internals.mjs';
import { makeThings, WHEN_STOLEN, WRITTEN } from './custom-samples.mjs';

const contract = await loadContract();

const TEXTS = {
  ImAddress: 'new@example.com',
  TelUriAddress: 'tel:+14255550100',
  ImContactSipUriAddress: 'sip:new@example.com',
  SmtpAddress: 'new-list@example.com',
};

/**
 * Makes a valid request for any operation: the written one, or else one from the XSD alone.
 * `idFor` takes the path of each id in it, such as `GetImItems/ContactIds/ItemId` or `GetItem/card`.
 */
export function sampleRequest(name, idFor) {
  const { request } = contract.messagesOf(name);
  const written = WRITTEN[name]?.((thing) => idFor(`${name}/${thing}`));
  if (written === undefined) return generated(request, idFor);
  const { attributes = '', content = written } = written;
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

const thingAt = (path) => path.split('/').at(-1);

/** The response code for another mailbox's id at that path. */
export const codeWhenStolen = (path) => WHEN_STOLEN[thingAt(path)] ?? 'ErrorNonExistentMailbox';

/** Gives a caller one thing of each kind, and returns an `idFor` that picks the right one. It takes a thing's name too. */
export async function furnish(caller) {
  const things = await makeThings(caller);
  return (path) =>
    things[thingAt(path)] ??
    (/\/ContactId/.test(path)
      ? things.contact
      : /^RemoveDistribution/.test(path)
        ? things.distributionGroup
        : things.group);
}
