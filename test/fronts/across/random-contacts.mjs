// Random cards, random EWS contacts, and the edits that are made to them.
import fc from 'fast-check';
import { entries, inSet, property } from '../../support/book.mjs';
import { PHONE_FIELDS, PLACES, POSTAL_PARTS } from '../../support/internals.mjs';
import { jpeg } from '../../support/vcards.mjs';

const PIECES = [...'abZé😀,;:\\"\'=<& ', '\\n', ']]>', 'END:VCARD', 'x'.repeat(40)];
const textOf = (pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((chosen) => `t${chosen.join('')}.`);
export const text = textOf(PIECES);
const notes = textOf([...PIECES, '\n']);
const number = fc.nat(9_999_999).map((n) => `+1 555 ${n}`);
const address = fc.nat(9_999_999).map((n) => `p${n}@x.example`);
const day = fc
  .date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 10));
export const photo = fc.nat(9).map((fill) => jpeg(200, fill));

export const escaped = (value) => value.replace(/[\\,;]/g, '\\$&').replaceAll('\n', '\\n');
const value = text.map(escaped);
const joined = (separator, ...parts) => fc.tuple(...parts).map((chosen) => chosen.join(separator));
const parts = (count) => joined(';', ...Array(count).fill(fc.oneof(value, fc.constant(''))));

const PARAMETERS = [';X-Own=a', ';X-Quoted="a;b:c,d"', ';LANGUAGE=de', ';type=pref', ';PID=1.1'];
const TYPES = ['', ';TYPE=WORK', ';type=home', ';TYPE=CELL,VOICE', ';type=HOME;type=FAX', ';TYPE=x-boat'];

/** A property of a card. Some come in a group, with Apple's label. */
function lines(name, values, types = ['']) {
  return fc.record({
    head: joined(
      '',
      fc.constant(name),
      fc.constantFrom(...types),
      fc.subarray(PARAMETERS, { maxLength: 2 }).map((each) => each.join('')),
    ),
    value: values,
    label: fc.option(value, { freq: 2 }),
  });
}

function propertiesIn(version) {
  const isNew = version === '4.0';
  const photoLine = (bytes) => ({
    head: isNew ? 'PHOTO' : 'PHOTO;ENCODING=b;TYPE=JPEG',
    value: `${isNew ? 'data:image/jpeg;base64,' : ''}${bytes.toString('base64')}`,
  });
  const once = [
    lines('N', joined(';', value, parts(4))),
    lines('ORG', joined(';', value, parts(2))),
    lines(
      'BDAY',
      isNew
        ? fc.oneof(
            day.map((each) => each.replaceAll('-', '')),
            fc.constant('--0229'),
          )
        : day,
    ),
    lines('CATEGORIES', joined(',', value, value)),
    lines('NICKNAME', fc.oneof(value, joined(',', value, value))),
    lines('GEO', fc.constant(isNew ? 'geo:1.5,2' : '1.5;2')),
    photo.map(photoLine),
  ];
  const repeated = fc.oneof(
    { arbitrary: lines('TEL', number, TYPES), weight: 3 },
    { arbitrary: lines('EMAIL', address, TYPES.slice(0, 3)), weight: 3 },
    lines(
      'IMPP',
      address.map((each) => `xmpp:${each}`),
    ),
    lines('ADR', parts(7), TYPES.slice(0, 3)),
    lines('NOTE', notes.map(escaped)),
    lines(
      'URL',
      fc.nat().map((n) => `https://x.example/a,b;${n}`),
    ),
    ...['TITLE', 'ROLE', 'X-Unknown', 'X-ABRELATEDNAMES', 'X-SOCIALPROFILE'].map((name) => lines(name, value)),
  );
  return fc
    .tuple(
      fc.tuple(...once.map((each) => fc.option(each, { freq: 2 }))),
      fc.array(repeated, { maxLength: 14, size: 'max' }),
      value,
    )
    .map(([singles, others, name]) => [{ head: 'FN', value: name }, ...singles.filter(Boolean), ...others])
    .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }));
}

/** A version, and the lines of a card in it but for its UID. */
export const card = fc.constantFrom('3.0', '4.0').chain((version) =>
  propertiesIn(version).map((properties) => ({
    version,
    lines: properties.flatMap(({ head, value: content, label }, n) =>
      label ? [`item${n}.${head}:${content}`, `item${n}.X-ABLabel:${label}`] : `${head}:${content}`,
    ),
  })),
);

const optional = (fields) => fc.record(fields, { requiredKeys: [] });
const each = (names, values) => Object.fromEntries(names.map((name) => [name, values]));
const strings = fc.uniqueArray(text, { minLength: 1, maxLength: 3 }).map((String) => ({ String }));
const dictionary = (keys, values) =>
  fc.dictionary(fc.constantFrom(...keys), values, { minKeys: 1, maxKeys: 5 }).map(entries);
export const BADGE = inSet('PublicStrings', 'Badge');

const TEXT_FIELDS =
  'FileAs GivenName Initials MiddleName Nickname CompanyName AssistantName Department Generation JobTitle Manager Mileage OfficeLocation Profession SpouseName Surname';

/** A contact for CreateItem. Many of its fields have no place in a card. */
export const contact = optional({
  ...each(
    TEXT_FIELDS.split(' '),
    fc.oneof(
      text,
      text.map((words) => ` ${words} `),
    ),
  ),
  ...each(['Categories', 'Children', 'Companies'], strings),
  ...each(['Birthday', 'WeddingAnniversary'], joined('T', day, fc.constantFrom('11:59:00Z', '22:00:00Z'))),
  DisplayName: text,
  Body: fc.record({ BodyType: fc.constantFrom('Text', 'HTML'), $value: notes }),
  Sensitivity: fc.constantFrom('Personal', 'Private', 'Confidential'),
  Importance: fc.constant('High'),
  FileAsMapping: fc.constant('LastCommaFirst'),
  PostalAddressIndex: fc.constantFrom(...PLACES),
  ExtendedProperty: text.map((badge) => [property(BADGE, badge)]),
  EmailAddresses: dictionary(['EmailAddress1', 'EmailAddress2', 'EmailAddress3'], address),
  ImAddresses: dictionary(
    ['ImAddress1', 'ImAddress2', 'ImAddress3'],
    joined('', fc.constantFrom('', 'sip:', 'xmpp:'), address),
  ),
  PhoneNumbers: dictionary(PHONE_FIELDS, number),
  PhysicalAddresses: fc
    .dictionary(fc.constantFrom(...PLACES), optional(each(POSTAL_PARTS, text)), { minKeys: 1 })
    .map((places) => ({ Entry: Object.entries(places).map(([Key, place]) => ({ Key, City: 'Bern', ...place })) })),
});

const edit = (property, values, path, key, part) =>
  fc.record({ value: fc.option(values, { freq: 4 }) }).map(({ value: to }) => ({ property, path, key, part, to }));

/** A change of one EWS field, with the vCard property that holds it. `to` is null for a deletion. */
export const fieldEdit = fc.oneof(
  ...Object.entries({
    JobTitle: 'TITLE',
    Profession: 'ROLE',
    Nickname: 'NICKNAME',
    MiddleName: 'N',
    CompanyName: 'ORG',
    Department: 'ORG',
    Manager: 'X-MS-MANAGER',
    Mileage: undefined,
  }).map(([path, name]) => edit(name, text, path)),
  ...['MobilePhone', 'BusinessPhone', 'HomePhone', 'OtherTelephone'].map((key) =>
    edit('TEL', number, 'PhoneNumbers', key),
  ),
  ...[1, 2, 3].map((n) => edit('EMAIL', address, 'EmailAddresses', `EmailAddress${n}`)),
  ...['Home', 'Business'].map((key) => edit('ADR', text, 'PhysicalAddresses', key, 'City')),
);

/** A change of a card: the one line of a property gets a value, or goes. */
export const lineEdit = fc.record({
  target: fc.constantFrom(['TITLE', 'JobTitle'], ['ROLE', 'Profession'], ['NICKNAME', 'Nickname'], ['X-Unknown']),
  to: fc.option(
    text.map((words) => `new ${words}`),
    { freq: 4 },
  ),
  version: fc.constantFrom('3.0', '4.0'),
  /** As a client does that builds each card anew, and drops the parameters that it does not know. */
  dropsParameters: fc.boolean(),
});
