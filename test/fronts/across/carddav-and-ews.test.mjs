import { expect } from 'chai';
import fc from 'fast-check';
import { AddressBookClient, entries, entryOf, field, withProperties } from '../../support/book.mjs';
import { CardFiles, linesOf } from '../../support/card-files.mjs';
import { EFFORT, SEED } from '../../support/mutations.mjs';
import { cardIn } from '../../support/vcards.mjs';
import { useWorld } from '../../support/world.mjs';
import { BADGE, card, contact, escaped, fieldEdit, lineEdit, photo } from './random-contacts.mjs';

const RUNS = { seed: SEED, numRuns: 60 * EFFORT, endOnFailure: true };
/** What every edit changes. An attachment has its item's time. */
const STAMPS = ['ItemId', 'LastModifiedTime', 'Size', 'MimeContent', 'Attachments'];
const PATHS = {
  PhoneNumbers: 'PhoneNumber',
  EmailAddresses: 'EmailAddress',
  PhysicalAddresses: 'PhysicalAddress:City',
};

const propertyOf = (line) => /^(?:[\w-]+\.)?([\w-]+)/.exec(line)[1];
const groupOf = (line) => /^([\w-]+)\./.exec(line)?.[1];
/** The parameter that names a line's field comes and goes with the order of the lines around it. */
const withoutFieldNames = (text) => text.replace(/;X-UCS-FIELD=\w+/g, '');
const without = (object, keys) => Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));

function linesOnlyIn(lines, others) {
  const left = [...others];
  return lines.filter((line) => !left.includes(line) || !left.splice(left.indexOf(line), 1));
}

function updatesFor({ path, key, part, to }) {
  const target = key ? entryOf(`contacts:${PATHS[path]}`, key) : field(`contacts:${path}`);
  if (to === null) return { DeleteItemField: [target] };
  const value = part ? { Entry: [{ Key: key, [part]: to }] } : key ? entries({ [key]: to }) : to;
  return { SetItemField: [{ ...target, Contact: { [path]: value } }] };
}

const valueIn = (item, { path, key, part = '$value' }) =>
  (key ? item[path]?.Entry?.find(({ Key }) => Key === key)?.[part] : item[path]) ?? null;

describe(`a contact that crosses between CardDAV and EWS (seed ${SEED})`, function () {
  this.timeout(120_000 * EFFORT);
  const world = useWorld();
  let ews, files;
  beforeEach(() => ([ews, files] = [new AddressBookClient(world.ann), new CardFiles(world.ann)]));

  const ids = async () => ((await ews.find()).RootFolder.Items.Contact ?? []).map(({ ItemId }) => ItemId);
  const overEws = async (id) => without(await ews.get(id, withProperties(BADGE)), STAMPS);
  const check = (...parts) =>
    fc
      .assert(
        fc.asyncProperty(...parts).afterEach(() => ews.emptyBook('contacts')),
        RUNS,
      )
      .catch((error) => {
        // Mocha shows the difference only of the outer error.
        throw Object.assign(error, { actual: error.cause?.actual, expected: error.cause?.expected, showDiff: true });
      });

  it('keeps each line of its card but those of the fields that EWS edits', () =>
    check(card, fc.array(fieldEdit, { minLength: 1, maxLength: 3 }), async ({ version, lines: given }, edits) => {
      const read = async () => linesOf(await files.get('a.vcf', version));
      await files.put('a.vcf', cardIn(version, 'UID:one', ...given));
      let lines = await read();
      const added = linesOnlyIn(lines, ['UID:one', ...given]);
      expect(linesOnlyIn(given, lines), 'lost by the PUT').to.deep.equal([]);
      expect(
        added.filter((line) => !line.startsWith('N:')),
        'added by the PUT',
      ).to.deep.equal([]);

      const [id] = await ids();
      for (const edit of edits) {
        const from = valueIn(await overEws(id), edit);
        expect((await ews.update(id, updatesFor(edit))).ResponseCode).to.equal('NoError');
        expect(valueIn(await overEws(id), edit)).to.equal(edit.to);
        const before = lines.map(withoutFieldNames);
        const after = (lines = await read()).map(withoutFieldNames);
        const [gone, come] = [linesOnlyIn(before, after), linesOnlyIn(after, before)];
        const own = gone.find((line) => propertyOf(line) === edit.property);
        const isOwnLabel = (line) => edit.to === null && own && groupOf(line) && groupOf(line) === groupOf(own);
        const context = `${JSON.stringify({ edit, from, gone, come })}\n`;
        expect(
          gone.filter((line) => line !== own && !isOwnLabel(line)),
          context,
        ).to.deep.equal([]);
        expect(
          come.filter((line) => propertyOf(line) !== edit.property),
          context,
        ).to.deep.equal([]);
        if (edit.to !== null && edit.property) expect(after.join('\n'), context).to.include(escaped(edit.to));
        if (edit.to !== null && from !== null && own)
          expect(come[0], `${context}its group and parameters`).to.include(/^(?:"[^"]*"|[^:"])*:/.exec(own)[0]);
      }

      const item = [await overEws(id), await ews.photo(id)];
      await files.put('a.vcf', cardIn(version, ...lines, 'X-Later:1'));
      expect(await read()).to.have.members([...lines, 'X-Later:1']);
      expect([await overEws(id), await ews.photo(id)]).to.deep.equal(item);
    }));

  it('keeps each field, its photo and its place on the IM list while CardDAV edits others', async () => {
    const GroupId = await world.ann.addGroup('Team');
    const edits = fc.array(lineEdit, { minLength: 1, maxLength: 3 });
    const listed = async () => {
      const { groups, contacts } = await world.ann.list();
      return [groups.map(({ members }) => members), contacts.map(({ id, address }) => [id, address])];
    };
    await check(contact, fc.option(photo), edits, async (fields, picture, changes) => {
      const [id] = await ews.add({ DisplayName: 'Bo', ...fields });
      if (picture) expect((await ews.setPhoto(id, picture)).ResponseCode).to.equal('NoError');
      if (fields.ImAddresses ?? fields.EmailAddresses)
        await world.ann.succeed('AddImContactToGroup', { ContactId: id.Id, GroupId });
      const [[name], list] = [await files.names(), await listed()];
      let expected = await overEws(id);

      for (const {
        target: [property, path],
        to,
        version,
        dropsParameters,
      } of changes) {
        const lines = linesOf(await files.get(name, version))
          .filter((line) => propertyOf(line) !== property)
          .map((line) => (dropsParameters ? withoutFieldNames(line) : line));
        if (to !== null) lines.push(`${property}:${escaped(to)}`);
        await files.put(name, cardIn(version, ...lines));
        expected = { ...without(expected, [path]), ...(path && to !== null && { [path]: to }) };
        // Outlook's summary of the name repeats the nickname.
        const comparable = (item) => ({ ...item, CompleteName: without(item.CompleteName ?? {}, ['Nickname']) });
        expect(comparable(await overEws(id)), lines.join('\n')).to.deep.equal(comparable(expected));
        expect(linesOf(await files.get(name, version))).to.include.members(
          lines.filter((line) => line.startsWith(property)),
        );
      }
      expect(await ews.photo(id)).to.equal(picture?.toString('latin1'));
      expect(await listed()).to.deep.equal(list);
    });
  });
});
