import { expect } from 'chai';
import { readVCard, vcardOf } from '../../support/internals.mjs';
import { cardIn, jpeg, linesOfCards, photoLine } from '../../support/vcards.mjs';

const PHOTO = jpeg(200);
const BASE64 = PHOTO.toString('base64');
const NAME = ['FN:Bo', 'N:Tarn;Bo;;;'];

/** The lines of a card once it has been read, edited and written. */
function rewritten(card, edits = {}, version = '3.0') {
  const { contactFields, photo } = readVCard(card);
  const fields = { ...contactFields, ...edits };
  return linesOfCards(vcardOf(fields, fields.Uid, fields.PhotoId && photo.bytes, { version }))[0];
}

describe('a vCard that is read and written', () => {
  const FROM_21 = {
    'TEL;WORK;VOICE:1': 'TEL;TYPE=WORK,VOICE:1',
    'NOTE;CHARSET=ISO-8859-1;ENCODING=QUOTED-PRINTABLE:Zo=EB, a\\b=0D=0A=\r\nc;': 'NOTE:Zoë\\, a\\\\b\\nc\\;',
    'X-A;QUOTED-PRINTABLE;X-B=c:1;2,3=0A': 'X-A;X-B=c:1;2\\,3\\n',
    'GEO:1.5,2': 'GEO:1.5;2',
    'LOGO;GIF;URL:http://x.example/a,b': 'LOGO;TYPE=GIF;VALUE=uri:http://x.example/a,b',
    [`PHOTO;JPEG;BASE64:\r\n${BASE64.slice(0, 72)}\r\n${BASE64.slice(72)}\r\n`]: `PHOTO;TYPE=JPEG;ENCODING=b:${BASE64}`,
    'AGENT:\r\nBEGIN:VCARD\r\nN:A;B\r\nEND:VCARD': 'AGENT:BEGIN:VCARD\\nN:A\\;B\\nEND:VCARD\\n',
  };
  it('goes from 2.1 to 3.0', () => {
    expect(rewritten(cardIn('2.1', ...NAME, ...Object.keys(FROM_21)))).to.deep.equal([
      ...NAME,
      ...Object.values(FROM_21),
    ]);
  });

  const FROM_4 = {
    'TEL;VALUE=uri;TYPE="work,voice";PREF=1:tel:+1-555;ext=2': 'TEL;TYPE=work,voice;PREF=1;TYPE=pref:+1-555\\;ext=2',
    'BDAY:--0229': 'BDAY;X-APPLE-OMIT-YEAR=1604:1604-02-29',
    'GEO:geo:1.5,2': 'GEO:1.5;2',
    'TZ:-0500': 'TZ:-05:00',
    'GENDER:M': 'GENDER:M',
    'LOGO:https://x.example/a': 'LOGO;VALUE=uri:https://x.example/a',
    [`PHOTO:data:image/jpeg;base64,${BASE64}`]: photoLine(PHOTO),
  };
  it('goes from 4.0 to 3.0, and stays as it came in 4.0', () => {
    const card = cardIn('4.0', ...NAME, ...Object.keys(FROM_4));
    expect(rewritten(card)).to.deep.equal([...NAME, ...Object.values(FROM_4)]);
    expect(rewritten(card, {}, '4.0')).to.deep.equal([...NAME, ...Object.keys(FROM_4)]);
  });

  it('goes from 3.0 to 4.0', () => {
    const lines = {
      'EMAIL;type=HOME;type=pref:a@x.example': 'EMAIL;type=HOME;PREF=1:a@x.example',
      'BDAY;X-APPLE-OMIT-YEAR=1604:1604-02-29': 'BDAY:--0229',
      'GEO:1.5;2': 'GEO:geo:1.5,2',
      [photoLine(PHOTO)]: `PHOTO:data:image/jpeg;base64,${BASE64}`,
    };
    expect(
      rewritten(cardIn('3.0', ...NAME, ...Object.keys(lines)), { WeddingAnniversary: '2001-02-03T11:59:00Z' }, '4.0'),
    ).to.deep.equal([...NAME, ...Object.values(lines), 'ANNIVERSARY:20010203']);
    const group = cardIn('3.0', 'FN:G', 'X-ADDRESSBOOKSERVER-KIND:group', 'X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:1');
    expect(rewritten(group, {}, '4.0')).to.deep.equal(['FN:G', 'N:G;;;;', 'KIND:group', 'MEMBER:urn:uuid:1']);
  });

  const child = (n, name) => [`c${n}.X-ABRELATEDNAMES:${name}`, `c${n}.X-ABLabel:_$!<Child>!$_`];
  const EDITS = {
    'one part of an address': [
      ['ADR;TYPE=home;X-A=b:PO 1;;a,b;Bern;;;'],
      { HomeCity: 'Thun' },
      ['ADR;TYPE=home;X-A=b:PO 1;;a,b;Thun;;;'],
    ],
    'the company, and not its units': [['ORG:A;B;C'], { CompanyName: 'Z' }, ['ORG:Z;B;C']],
    'a date that had no year': [
      ['BDAY;X-APPLE-OMIT-YEAR=1604:1604-02-29'],
      { Birthday: '1992-02-29T11:59:00Z' },
      ['BDAY:1992-02-29'],
    ],
    'a date that was text': [['BDAY;VALUE=text:long ago'], { Birthday: '1992-02-29T11:59:00Z' }, ['BDAY:1992-02-29']],
    'notes from two lines': [['NOTE;LANGUAGE=en:a', 'NOTE:b'], { Body: 'c' }, ['NOTE;LANGUAGE=en:c']],
    'a field whose line was empty': [['TITLE:'], { JobTitle: 'Cook' }, ['TITLE:Cook']],
    'the children': [
      [...child(1, 'A'), ...child(2, 'B')],
      { Children: ['B', 'C'] },
      [...child(2, 'B'), 'X-MS-CHILD:C'],
    ],
    'an IM address, to one that is no URI': [
      ['IMPP;X-A=b:sip:a@x.example'],
      { ImAddress1: 'my nick' },
      ['X-MS-IMADDRESS;X-A=b:my nick'],
    ],
    'the order of two addresses, whose labels follow them': [
      ['a.EMAIL:a@x.example', 'a.X-ABLabel:A', 'EMAIL:b@x.example'],
      { EmailAddress1: 'b@x.example', EmailAddress2: 'a@x.example' },
      ['a.EMAIL;X-UCS-FIELD=EmailAddress2:a@x.example', 'a.X-ABLabel:A', 'EMAIL;X-UCS-FIELD=EmailAddress1:b@x.example'],
    ],
    'the sensitivity, to the one that it had by default': [['GEO:1;2'], { Sensitivity: 'Normal' }, ['GEO:1;2']],
    'the photo, by deleting it': [[photoLine(PHOTO), 'GEO:1;2'], { PhotoId: undefined }, ['GEO:1;2']],
  };
  for (const [what, [lines, edits, expected]] of Object.entries(EDITS))
    it(`follows an edit of ${what}`, () => {
      expect(rewritten(cardIn('3.0', ...NAME, ...lines), edits)).to.deep.equal([...NAME, ...expected]);
    });

  it('keeps the parameters of an edited line in 4.0 as they were spelled', () => {
    const card = cardIn('4.0', ...NAME, 'EMAIL;type=pref:a@x.example');
    expect(rewritten(card, { EmailAddress1: 'b@x.example' }, '4.0').at(-1)).to.equal('EMAIL;type=pref:b@x.example');
  });

  it('stores lines in a form that must stay readable, and none for a card that the fields give', () => {
    expect(readVCard(cardIn('3.0', 'FN:Bo', 'TEL;TYPE=CELL:1', 'UID:u')).contactFields).not.to.have.property(
      'VCardLines',
    );
    expect(
      readVCard(cardIn('3.0', 'a.TEL:1', 'a.X-ABLabel:Boat', 'REV:2020-01-01')).contactFields.VCardLines,
    ).to.deep.equal(['OtherTelephone=NWoZK3kT a.TEL:1', 'label a.X-ABLabel:Boat', 'meta REV:2020-01-01']);
  });

  it('says whether every line is kept', () => {
    const isComplete = (line) => readVCard(cardIn('3.0', ...NAME, line)).isComplete;
    expect([`TITLE:${'t'.repeat(300)}`, 'BDAY:never', `X-A:${'a'.repeat(100_000)}`].map(isComplete)).not.to.include(
      false,
    );
    expect(
      ['X-A:\x01', 'NOTE:\x01', 'stray', `X-A:${'a'.repeat(530_000)}`, 'PHOTO;ENCODING=b:?'].map(isComplete),
    ).not.to.include(true);
  });

  it('is refused unless it is exactly one card', () => {
    const card = cardIn('3.0', ...NAME);
    expect(() => readVCard('FN:Bo')).to.throw('no BEGIN:VCARD');
    expect(() => readVCard(card + card)).to.throw('more than one');
    expect(() => readVCard(card.slice(0, -11))).to.throw('no END:VCARD');
  });

  describe('in place of an item', () => {
    const BEFORE = {
      DisplayName: 'Bo',
      Uid: 'u',
      Body: '<b>a</b>\r\n',
      BodyType: 'HTML',
      Birthday: '1990-05-01T22:00:00Z',
      EmailAddress2: 'b@x.example',
      EmailAddress2Name: 'Bee',
      ImAddress1: 'bo@chat.example',
      Telex: '1',
      Sensitivity: 'Private',
      ResourceName: 'a.vcf',
      'x:String:tag:#26624': 'teal',
    };
    const after = (edit, version) => ({
      ...readVCard(edit(vcardOf(BEFORE, 'u', undefined, { version })), BEFORE).contactFields,
      VCardLines: undefined,
    });

    it('keeps what a card cannot show, even if the client drops what it does not know', () => {
      const rebuilt = (card) => card.replace(/;X-UCS-FIELD=\w+|^(X-|CLASS).*\r\n/gm, '');
      for (const version of ['3.0', '4.0'])
        for (const edit of [(card) => card, rebuilt])
          expect(after(edit, version)).to.deep.equal({ ...BEFORE, VCardLines: undefined });
    });

    it('leaves each number in its field when a better one has become free, unless its type has changed', () => {
      const card = cardIn('3.0', ...NAME, ...[1, 2, 3, 4, 5].map((n) => `TEL;TYPE=CELL:${n}`));
      const before = { ...readVCard(card).contactFields, MobilePhone: undefined };
      const numbers = { OtherTelephone: '2', BusinessPhone2: '3', HomePhone2: '4', MorePhoneNumbers: ['5'] };
      const again = vcardOf(before, 'u');
      expect(readVCard(again, before).contactFields).to.deep.include(numbers).and.not.have.property('MobilePhone');
      expect(readVCard(again.replace('CELL:3', 'PAGER:3'), before).contactFields).to.include({ Pager: '3' });
    });

    it('drops the details of the values that changed, and an IM address that only its second line still has', () => {
      const fields = after((card) => card.replace('<b>', '').replace('b@x', 'c@x').replace('sip:bo', 'sip:cy'));
      expect(fields).to.include({ Body: 'a</b>', EmailAddress2: 'c@x.example', ImAddress1: 'sip:cy@chat.example' });
      expect(fields).not.to.have.any.keys('BodyType', 'EmailAddress2Name', 'ImAddress2');
    });
  });
});
