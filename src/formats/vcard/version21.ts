import { decodeLabelled } from '../../xml/decode.js';
import { type ContentLine, escapeValue, headParts, nameOf, parameterOf } from './content-line.js';

// Version 2.1 is converted to 3.0 as it is parsed, so that nothing else needs to know it. Some writers of 3.0 use its
// forms too.

export const QUOTED_PRINTABLE = /^[^:]*;\s*(ENCODING=)?QUOTED-PRINTABLE[;:]/i;

/** A parameter with no name, an encoding that 3.0 lacks, or a character set that the output does not have. */
const OLD_PARAMETER = /;[^=;]*(;|$)|ENCODING=(?!B(;|$))|CHARSET=(?!"?UTF-8)/i;
const TRANSPORT_PARAMETER = /^(CHARSET=.*|(ENCODING=)?(QUOTED-PRINTABLE|[78]BIT)|(VALUE=)?INLINE|)$/i;
/** A comma in these is no text, and so gets no backslash. */
const WITH_BARE_COMMAS = /^(CATEGORIES|NICKNAME|X-MS-CHILD|TEL|X-MS-TEL|IMPP|.*URL|SOURCE|PHOTO|LOGO|SOUND|KEY)$/;
const PLAIN_TEXT = /^(FN|NOTE|TITLE|ROLE|LABEL|MAILER|SORT-STRING)$/;

function decodeQuotedPrintable(value: string, charset: string | undefined): string {
  // Bytes of one character may be partly escaped, as in Shift_JIS, so a whole run of ASCII is decoded together.
  return value.replace(/\p{ASCII}+/gu, (run) =>
    decodeLabelled(
      Buffer.from(
        run.replace(/=([\dA-F]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
        'latin1',
      ),
      charset,
    ),
  );
}

function convertedHead(head: string): string {
  const [name = '', ...given] = headParts(head).map((part) => part.trim());
  const parameters = given
    .filter((parameter) => !TRANSPORT_PARAMETER.test(parameter))
    .map((parameter) =>
      parameter.replace(/^(ENCODING=)?BASE64$/i, 'ENCODING=b').replace(/^(VALUE=)?URL$/i, 'VALUE=uri'),
    );
  const types = parameters.filter((parameter) => !parameter.includes('='));
  const named = parameters.filter((parameter) => parameter.includes('='));
  return [name, ...(types.length > 0 ? [`TYPE=${types.join()}`] : []), ...named].join(';');
}

function escapedAsVersion3(name: string, value: string): string {
  if (name === 'GEO') return escapeValue(value).replace(/\\[,;]/g, ';');
  return value.replace(/\\[\\,;:nN"]|\r\n|[\\,;\r\n]/g, (piece) => {
    if (piece === ',' && WITH_BARE_COMMAS.test(name)) return piece;
    if (piece === ';' && !PLAIN_TEXT.test(name)) return piece;
    return piece.length === 2 && piece.startsWith('\\') ? piece : escapeValue(piece);
  });
}

/** The line without the forms of version 2.1, or the same object if it has none. */
export function fromVersion21(line: ContentLine, isVersion21: boolean): ContentLine {
  if (!isVersion21 && !OLD_PARAMETER.test(line.head)) return line;
  const [name, head] = [nameOf(line), convertedHead(line.head)];
  if (/;ENCODING=b(;|$)/i.test(head)) return { head, value: line.value.replace(/\s+/g, '') };
  if (!QUOTED_PRINTABLE.test(`${line.head}:`))
    return { head, value: isVersion21 ? escapedAsVersion3(name, line.value) : line.value };
  const text = decodeQuotedPrintable(line.value, parameterOf(line, 'CHARSET')?.trim());
  // Quoted-printable has line breaks of its own, so in notes a backslash is only a backslash.
  return { head, value: name === 'NOTE' ? escapeValue(text) : escapedAsVersion3(name, text) };
}
