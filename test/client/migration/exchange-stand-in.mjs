import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { NS } from '../../support/envelope.mjs';

// A source with no change feed, whose personas link several contacts as in Microsoft's schema.
//
// A contact is { id, values, quick, item }: `values` by the persona's element names, and `item` the XML that only
// GetItem shows, or null if GetItem fails. A persona is { contacts, xml }, and a group { id, name, type, members, xml,
// item }. `aliases` gives the id that another form of it stands for. A contact or a group may have `properties`: the
// content of extended properties by the attributes that name them, which GetItem shows only when asked.

const element = (name, content) => `<${name}>${content}</${name}>`;
const fields = (value) =>
  typeof value === 'string'
    ? value
    : Object.entries(value)
        .map(([name, content]) => element(name, content))
        .join('');

/** One value of a persona, for the contacts at these positions. */
export function attributed(name, value, ...positions) {
  const names = element('Attributions', positions.map((position) => element('Attribution', position)).join(''));
  if (/Uri/.test(name)) {
    const uri = `<ExtendedFieldURI DistinguishedPropertySetId="Address" PropertyName="${name}" PropertyType="String"/>`;
    return element('ExtendedPropertyAttributedValue', element('Value', uri + element('Value', value)) + names);
  }
  if (/phone/i.test(name))
    return element('PhoneNumberAttributedValue', element('Value', fields({ Number: value, Type: 'Other' })) + names);
  const kind = typeof value === 'string' ? 'String' : name.startsWith('Emails') ? 'EmailAddress' : 'PostalAddress';
  return element(`${kind}AttributedValue`, element('Value', fields(value)) + names);
}

function personaXml({ contacts, xml = '' }) {
  const arrays = new Map();
  for (const [position, { values }] of contacts.entries()) {
    for (const [name, value] of Object.entries({ FileAsIds: 'None', ...values })) {
      const array = /Uri/.test(name) ? 'ExtendedProperties' : name;
      arrays.set(array, (arrays.get(array) ?? '') + attributed(name, value, position));
    }
  }
  const first = (name) => contacts.map(({ values }) => values[name]).find(Boolean);
  const summary = { DisplayName: first('DisplayNames') ?? '', DisplayNameFirstLast: 'Derived', FileAsId: 'None' };
  if (first('CompanyNames')) summary.CompanyName = first('CompanyNames');
  if (first('ImAddresses')) summary.ImAddress = first('ImAddresses');
  const sources = contacts.map(({ id, quick = true }, position) =>
    element(
      'Attribution',
      `${element('Id', position)}<SourceId Id="${id}" ChangeKey="key"/>` +
        fields({ DisplayName: 'Outlook', IsWritable: true, IsQuickContact: quick, IsHidden: false }),
    ),
  );
  return element(
    'Persona',
    `<PersonaId Id="persona-${contacts[0].id}"/>` +
      fields({ PersonaType: 'Person', CreationTime: '2020-02-02T10:00:00Z', ...summary, RelevanceScore: 7 }) +
      element('Attributions', sources.join('')) +
      fields(Object.fromEntries(arrays)) +
      xml,
  );
}

function groupXml({ id, name, type = 'UserGroup', members = [], xml = '' }) {
  const keys = members.map((member) => `<ItemId Id="${member}" ChangeKey="key"/>`).join('');
  return element(
    'ImGroup',
    fields({ DisplayName: name, GroupType: `IPM.DistList.MOC.${type}` }) +
      `<ExchangeStoreId Id="${id}" ChangeKey="key"/>${keys && element('MemberCorrelationKey', keys)}${xml}`,
  );
}

const reply = (name, content = '', code = 'NoError') =>
  `<m:${name} ResponseClass="${code === 'NoError' ? 'Success' : 'Error'}">${element('m:ResponseCode', code)}${content}</m:${name}>`;

const FAULT = `<s:Fault xmlns=""><faultcode>s:Client</faultcode><faultstring>Not served.</faultstring><detail><ResponseCode xmlns="${NS.e}">ErrorInvalidOperation</ResponseCode></detail></s:Fault>`;

/** Serves `exchange.list` for every mailbox, and notes the ids that it removes in `exchange.removed`. */
export async function startExchange() {
  const exchange = { list: {}, removed: [] };
  const realId = (id) => exchange.list.aliases?.[id] ?? id;
  const listXml = (groups, personas) =>
    element(
      'm:ImItemList',
      fields({ Groups: groups.map(groupXml).join(''), Personas: personas.map(personaXml).join('') }) +
        (exchange.list.xml ?? ''),
    );

  function itemMessage(id, request) {
    const { groups, personas } = exchange.list;
    const contact = personas.flatMap(({ contacts }) => contacts).find((each) => each.id === id);
    const { item = '', properties = {} } = contact ?? groups.find((each) => each.id === id) ?? { item: null };
    if (item === null) return reply('GetItemResponseMessage', '<m:Items/>', 'ErrorAccessDenied');
    const usual = fields({ Sensitivity: 'Normal', Size: 99, DisplayTo: '', HasAttachments: false });
    const asked = Object.entries(properties)
      .filter(([uri]) =>
        request.match(/ExtendedFieldURI [^>]*/g).some((path) => uri.split(' ').every((part) => path.includes(part))),
      )
      .map(([uri, content]) => element('ExtendedProperty', `<ExtendedFieldURI ${uri}/>${content}`));
    const xml = element(
      contact ? 'Contact' : 'DistributionList',
      `<ItemId Id="${id}" ChangeKey="key"/>${usual}${asked.join('')}${item}`,
    );
    return reply('GetItemResponseMessage', element('m:Items', xml));
  }

  function remove(operation, [id]) {
    const { list } = exchange;
    exchange.removed.push(id);
    for (const persona of list.personas) persona.contacts = persona.contacts.filter((contact) => contact.id !== id);
    list.personas = list.personas.filter(({ contacts }) => contacts.length > 0);
    list.groups = list.groups.filter((group) => group.id !== id);
    for (const group of list.groups) group.members = group.members?.filter((member) => realId(member) !== id);
    list.afterRemoval?.(id, list);
    return reply(`${operation}Response`);
  }

  function answer(operation, ids, request) {
    const { groups, personas, unserved = [] } = exchange.list;
    if (unserved.includes(operation)) return undefined;
    if (operation === 'GetImItemList') return reply('GetImItemListResponse', listXml(groups, personas));
    if (operation === 'GetItem')
      return element(
        'm:GetItemResponse',
        element('m:ResponseMessages', ids.map((id) => itemMessage(id, request)).join('')),
      );
    if (operation === 'GetImItems') {
      const found = personas.filter(({ contacts }) => contacts.some(({ id }) => ids.map(realId).includes(id)));
      return reply('GetImItemsResponse', listXml([], found));
    }
    return operation.startsWith('Remove') ? remove(operation, ids) : undefined;
  }

  const server = createServer(async (request, response) => {
    const [, operation, body] = /Body[^>]*>\s*<(?:\w+:)?(\w+)(.*)/s.exec(await text(request));
    const ids = [...body.matchAll(/ Id="([^"]*)"/g)].map(([, id]) => id);
    const content = answer(operation, ids, body);
    const namespaces = `xmlns:s="http://schemas.xmlsoap.org/soap/envelope/" xmlns:m="${NS.m}" xmlns="${NS.t}"`;
    response
      .writeHead(content ? 200 : 500, { 'Content-Type': 'text/xml; charset=utf-8' })
      .end(`<s:Envelope ${namespaces}><s:Body>${content ?? FAULT}</s:Body></s:Envelope>`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  exchange.url = `http://127.0.0.1:${server.address().port}`;
  exchange.close = () => server.close().closeAllConnections();
  return exchange;
}
