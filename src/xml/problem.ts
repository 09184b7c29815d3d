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
  ) {
    super(`${reason} Line ${place.line}, position ${place.position}.`);
  }
}

/** The document may be sound, but is larger in some way than we read. */
export class OverLimit extends XmlProblem {}

export function placeAt(text: string, offset: number): Place {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return { line, position: offset - lineStart + 1 };
}
