import { UsageError } from '../settings/values.js';

/**
 * Paths to leave out of a comparison, such as `Persona/EmailAddress` or `SourceId/@ChangeKey`. One matches at any
 * depth unless it starts with a slash. `*` stands for any one name and `//` for any number of them.
 */
export class IgnoredPaths {
  private readonly patterns: RegExp[];

  constructor(paths: readonly string[] = []) {
    this.patterns = paths.flatMap((list) => list.split(',')).map(toPattern);
  }

  /** `path` starts at the root, and gives the position of each element that has siblings of its name. */
  has(path: string): boolean {
    return this.patterns.some((pattern) => pattern.test(path));
  }
}

function toPattern(given: string): RegExp {
  const path = given
    .trim()
    .replace(/\/$/, '')
    .replace(/(?<=[^/])@/, '/@');
  if (!/[\w*]$/.test(path.replace(/\[\d+\]$/, '')))
    throw new UsageError(`The path "${given}" does not end in a name, and would leave out everything.`);
  const steps = path
    .replace(/^\//, '')
    .split('/')
    .map((step) => {
      if (step === '') return '(?:/[^/]+)*';
      const [, at, name, position] = /^(@?)(?:[\w.-]+:)?([\w.-]+|\*)(?:\[(\d+)\])?$/.exec(step) ?? [];
      if (name === undefined)
        throw new UsageError(`"${given}" is not a path such as Persona/EmailAddress or SourceId/@Id.`);
      const namePattern = name === '*' ? String.raw`[^/@[]+` : name.replaceAll('.', String.raw`\.`);
      const positionPattern =
        position === undefined
          ? String.raw`(?:\[\d+\])?`
          : String.raw`(?:\[${position}\])${position === '1' ? '?' : ''}`;
      return `/${at ?? ''}${namePattern}${positionPattern}`;
    });
  return new RegExp(`${path.startsWith('/') ? '^' : ''}${steps.join('')}$`);
}
