import type { VNode } from 'preact';
import type { Imported, ImportOutcome } from '../../../src/fronts/console/api.js';
import { Problem } from '../../ui/states.js';
import { isolated, number } from '../../ui/words.js';
import { Omissions } from './omissions.js';

type Taken = Extract<ImportOutcome, { added: object }>;

const takenIn = ({ outcomes }: Imported): Taken[] => outcomes.filter((outcome) => outcome.refused === undefined);

function figuresOf(imported: Imported): { changes: [string, number][]; known: number } {
  const sum = (count: (outcome: Taken) => number): number =>
    takenIn(imported).reduce((total, outcome) => total + count(outcome), 0);
  const changes: [string, number][] = [
    ['New contacts', sum(({ added }) => added.contacts)],
    ['New groups', sum(({ added }) => added.groups)],
    ['Filled in', sum(({ extended }) => extended.contacts + extended.groups)],
    ['Blocks and levels', sum(({ members, containers }) => members.added + containers.added)],
  ];
  return { changes, known: sum(({ alreadyThere }) => alreadyThere.contacts) };
}

export const changesAnything = (imported: Imported): boolean =>
  figuresOf(imported).changes.some(([, count]) => count > 0);

export function ImportReport({ imported }: { imported: Imported }): VNode {
  const { changes, known } = figuresOf(imported);
  const taken = takenIn(imported);
  const figures: [string, number][] = [
    ...changes.filter(([, count], index) => index < 2 || count > 0),
    ['Already there', known],
  ];
  const names = taken.flatMap(({ newcomers = [] }) => newcomers);
  const unnamed = (changes[0]?.[1] ?? 0) - names.length;
  return (
    <>
      {imported.outcomes.map(({ refused }) => (
        <Problem error={refused} />
      ))}
      {taken.length > 0 && (
        <dl class="figures">
          {figures.map(([name, count]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{number(count)}</dd>
            </div>
          ))}
        </dl>
      )}
      {names.length > 0 && (
        <p>
          <strong>New: </strong>
          {names.map(isolated).join(', ')}
          {unnamed > 0 && ` and ${number(unnamed)} more`}
        </p>
      )}
      <Omissions title="Skipped" items={[...taken.flatMap(({ skipped }) => skipped), ...imported.skipped]} />
      <Omissions title="Left as you have it" items={taken.flatMap(({ kept }) => kept)} />
    </>
  );
}
