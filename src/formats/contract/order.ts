// The elements of a repeating choice are kept in one array for each name, like any other. Their order among each
// other, which matters for results and events, is remembered beside the object.

/** One element of a choice: an object with a single field. */
export type Choice<Parent> = { [Name in keyof Parent]?: NonNullable<Parent[Name]> extends (infer One)[] ? One : never };

const orders = new WeakMap<object, readonly string[]>();

export function rememberOrder<Parent extends object>(parent: Parent, names: readonly string[]): Parent {
  orders.set(parent, names);
  return parent;
}

export function fromChoices<Parent extends object>(choices: readonly Choice<Parent>[]): Parent {
  const parent: Record<string, unknown[]> = {};
  const entries = choices.flatMap((choice) => Object.entries(choice));
  for (const [name, value] of entries) (parent[name] ??= []).push(value);
  return rememberOrder(
    parent,
    entries.map(([name]) => name),
  ) as Parent;
}

/** The elements of a repeating choice in document order, or in field order for an object that was built by hand. */
export function choicesOf<Parent extends object>(parent: Parent): Choice<Parent>[] {
  const arrays = new Map(
    Object.entries(parent).flatMap(([name, values]) => (Array.isArray(values) ? [[name, values as unknown[]]] : [])),
  );
  const order = orders.get(parent) ?? [...arrays].flatMap(([name, values]) => values.map(() => name));
  const cursors = new Map([...arrays].map(([name, values]) => [name, values.values()]));
  return order.flatMap((name) => {
    const next = cursors.get(name)?.next();
    return next && !next.done ? [{ [name]: next.value } as Choice<Parent>] : [];
  });
}
