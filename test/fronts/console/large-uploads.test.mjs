import { expect } from 'chai';
import { clientOf } from '../../support/book.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { useWorld } from '../../support/world.mjs';

const card = (...lines) => ['BEGIN:VCARD', ...lines, 'FN:Zoe', 'EMAIL:zoe@example.org', 'END:VCARD', ''].join('\r\n');

describe('an upload with giant or countless parts', () => {
  const world = useWorld();
  let ann;
  beforeEach(async () => (ann = await ConsoleClient.signedIn(world.url)));

  const preview = async (text) => {
    const { outcomes, skipped } = await ann.ok('import?preview', text);
    return { names: outcomes[0].newcomers, notes: [...skipped, ...outcomes[0].skipped] };
  };
  const storedNotes = async () => {
    const [{ Bodies }] = (await clientOf(world.ann).GetImItemList({})).ImItemList.Personas.Persona;
    return Bodies.BodyContentAttributedValue[0].Value.Value;
  };
  const refusalOf = async (text) => {
    const { status, text: reply } = await ann.post('import', text);
    expect(status).to.equal(400);
    return reply;
  };

  it('keeps the long notes of a card with a large photo', async () => {
    const photo = `PHOTO;ENCODING=b:${'A'.repeat(74).concat('\r\n ').repeat(8000)}A`;
    await ann.ok('import', card(photo, `NOTE;CHARSET=UTF-8;QUOTED-PRINTABLE:${'=E6=BC=A2'.repeat(32_000)}`));
    expect(await storedNotes()).to.equal('漢'.repeat(32_000));
  });

  it('skips a giant property unread, and takes the rest of its card', async () => {
    expect(await preview(card(`NOTE:${'x'.repeat(600_000)}`))).to.deep.equal({
      names: ['Zoe'],
      notes: [{ line: 2, what: `NOTE "${'x'.repeat(80)}"`, reason: 'It is too long.' }],
    });
  });

  it('reads only the first properties of a card that has thousands, and goes on with the next card', async () => {
    const { names, notes } = await preview(card('IMPP:sip:a@example.org', ...Array(3000).fill('NOTE:x')) + card());
    expect(names).to.have.lengthOf(2);
    expect(notes).to.deep.equal([{ line: 2002, what: 'the rest of the card', reason: 'It has too many properties.' }]);
  });

  it('refuses a giant row, by its line', async () => {
    for (const filler of [',', 'x'])
      expect(await refusalOf(`Name,Email\rZoe,zoe@example.org\r\n${filler.repeat(300_000)}`)).to.match(
        /row at line 3 has over 262144 characters.*ucs import/,
      );
  });

  it('reads line breaks and characters that fall between two steps', async () => {
    const Notes = `"${'😀\r\nx'.repeat(3000)}"`;
    await ann.ok('import', `Name,Email,Notes\r\nZoe,zoe@example.org,${Notes}\r\n`);
    expect(await storedNotes()).to.equal('😀\nx'.repeat(3000));
  });

  it('refuses countless stray lines or rows', async () => {
    for (const text of [card('x\n'.repeat(200_001)), `Name,Email\n${'x,\n'.repeat(200_001)}`])
      expect(await refusalOf(text)).to.match(/over 200000 contacts and skipped parts.*ucs import/);
  });

  it('counts the notes that do not fit in its report', async () => {
    const { notes } = await preview(card('x\n'.repeat(150_000)));
    expect(notes.length).to.be.below(150_000);
    expect(notes.at(-1)).to.deep.equal({
      what: `${150_001 - notes.length} more`,
      reason: 'There are too many to list.',
    });
  });
});
