import { Refusal } from '../../../../domain/refusal.js';
import { type Choice, choicesOf } from '../../../../formats/contract/order.js';

/**
 * The path in a request of each field that the rules may refuse, such as `{ item: 'ItemIds.ItemId[#]' }`. `#` stands
 * for the refusal's index. A refusal of any other field gets no path.
 */
export type FieldPaths<Path extends string = string> = Readonly<Record<string, Path>>;

/** Gives a refusal the path of its field, unless it has a path. Anything else stays as it is. */
export function addPath(outcome: unknown, paths: FieldPaths): void {
  if (outcome instanceof Refusal && outcome.field !== undefined)
    outcome.path ??= paths[outcome.field]?.replace('#', String(outcome.index ?? 0));
}

/** Runs `work` on one part of a request, and gives any refusal that it throws the path of its field in that part. */
export async function withFieldPaths<Result>(paths: FieldPaths, work: () => Promise<Result> | Result): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    addPath(error, paths);
    throw error;
  }
}

/** Runs `read`, and gives `path` to any refusal that has none. */
export function readAt<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) error.path ??= path;
    throw error;
  }
}

/** The elements of a repeating choice in the order of the wire, each with its path, such as `Container[1].Add[0]`. */
export function choicesAt<Parent extends object>(parent: Parent, path: string): [Choice<Parent>, string][] {
  const counts = new Map<string, number>();
  return choicesOf(parent).map((choice) => {
    const [name = ''] = Object.keys(choice);
    const index = counts.get(name) ?? 0;
    counts.set(name, index + 1);
    return [choice, `${path}.${name}[${index}]`];
  });
}
