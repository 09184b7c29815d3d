import { TimeSlicer } from '../../domain/time-slice.js';
import { type Escapes, isWide, type LiftedPhotos, PHOTO_OPERATIONS, PhotoLifter } from './lifted-photos.js';
import { CDATA, localNameOf, markupIn } from './markup.js';

// Reads the envelopes that their photos make too large to parse as they are.

const CHARACTER_REFERENCES: Escapes = {
  firstByte: 0x26,
  read(text) {
    const [whole, digits] = /^&#(\d+|x[\da-fA-F]+);/.exec(text) ?? [];
    return whole === undefined ? undefined : { code: Number(`0${digits ?? ''}`), length: whole.length };
  },
};

/**
 * From the first bytes of a request, an envelope with the same Header and an empty Body. Undefined unless they reach
 * an operation that may carry photos.
 */
export async function headerOfPhotoRequest(head: Buffer): Promise<Buffer | undefined> {
  const encoding = head[0] === 0 || head[0] === 0xfe ? 'utf-16be' : 'utf-16le';
  const bytes = isWide(head) ? Buffer.from(new TextDecoder(encoding).decode(head)) : head;
  const slicer = new TimeSlicer();
  const open: string[] = [];
  for (const { kind, start, name } of markupIn(bytes)) {
    if (kind === 'end') open.pop();
    if (kind === 'start' && open.length === 2 && localNameOf(open[1]) === 'Body') {
      if (!PHOTO_OPERATIONS.includes(localNameOf(name))) return undefined;
      const endTags = open.toReversed().map((outer) => `</${outer}>`);
      return Buffer.concat([bytes.subarray(0, start), Buffer.from(endTags.join(''), 'latin1')]);
    }
    if (kind === 'start') open.push(name);
    if (slicer.isDue) await slicer.pause();
  }
  return undefined;
}

/** Refuses an envelope of which more than `maxBytes` is no photo. A comment within a photo counts against that. */
export async function liftPhotosFromXml(envelope: Buffer, maxBytes: number): Promise<LiftedPhotos> {
  const lifter = new PhotoLifter(envelope, maxBytes);
  const open: string[] = [];
  let textStart = 0;
  for (const markup of markupIn(lifter.bytes)) {
    const { kind, start, end } = markup;
    if (open.at(-1) === 'Content' && open.at(-2) === 'FileAttachment') {
      await lifter.lift(textStart, start, CHARACTER_REFERENCES);
      if (kind === 'cdata') await lifter.lift(start + CDATA.open.length, end - CDATA.close.length, undefined, markup);
      else if (kind !== 'other') lifter.endPhoto(start);
    }
    if (kind === 'start') open.push(localNameOf(markup.name));
    if (kind === 'end') open.pop();
    lifter.checkUpTo((textStart = end));
    if (lifter.slicer.isDue) await lifter.slicer.pause();
  }
  return lifter.finish();
}
