/** Both count from 1. */
export interface Place {
  readonly line: number;
  readonly position: number;
}

/** Why a document cannot be read or is not valid, and where. */
export class XmlProblem extends Error {
  constructor(
    readonly reason: string,
    readonly place: Place = { line: 1, position: 1 },
    /** `not-understood` is for a SOAP header that must be understood, and is unknown. */
    readonly kind: 'invalid' | 'over-limit' | 'not-understood' = 'invalid',
  ) {
    super(`${reason} Line ${place.line}, position ${place.position}.`);
  }
}

/** For a document that may be valid, but exceeds a size limit. */
export function overLimit(reason: string, place?: Place): XmlProblem {
  return new XmlProblem(reason, place, 'over-limit');
}

export function placeAt(text: string, offset: number): Place {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return { line, position: offset - lineStart + 1 };
}
