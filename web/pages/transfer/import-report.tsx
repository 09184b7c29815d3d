import type { VNode } from 'preact';
import type { Imported, ImportOutcome } from '../../../src/fronts/console/api.js';
import { Problem } from '../../ui/states.js';
import { bidiIsolate, formatNumber } from '../../ui/format-text.js';
import { Omissions } from './omissions.js';

type AcceptedOutcome = Extract<ImportOutcome, { added: object }>;

const acceptedOutcomes = ({ outcomes }: Imported): AcceptedOutcome[] =>
  outcomes.filter((outcome) => outcome.refused === undefined);

function countsOf(imported: Imported): { changes: [string, number][]; known: number } {
  const sum = (count: (outcome: AcceptedOutcome) => number): number =>
    acceptedOutcomes(imported).reduce((total, outcome) => total + count(outcome), 0);
  const changes: [string, number][] = [
    ['New contacts', sum(({ added }) => added.contacts)],
    ['New groups', sum(({ added }) => added.groups)],
    ['Filled in', sum(({ extended }) => extended.contacts + extended.groups)],
    ['Blocks and levels', sum(({ members, containers }) => members.added + containers.added)],
  ];
  return { changes, known: sum(({ alreadyThere }) => alreadyThere.contacts) };
}

export const changesAnything = (imported: Imported): boolean =>
  countsOf(imported).changes.some(([, count]) => count > 0);

export function ImportReport({ imported }: { imported: Imported }): VNode {
  const { changes, known } = countsOf(imported);
  const accepted = acceptedOutcomes(imported);
  const figures: [string, number][] = [
    ...changes.filter(([, count], index) => index < 2 || count > 0),
    ['Already there', known],
  ];
  const names = accepted.flatMap(({ newcomers = [] }) => newcomers);
  const unnamed = (changes[0]?.[1] ?? 0) - names.length;
  return (
    <>
      {imported.outcomes.map(({ refused }) => (
        <Problem error={refused} />
      ))}
      {accepted.length > 0 && (
        <dl class="figures">
          {figures.map(([name, count]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{formatNumber(count)}</dd>
            </div>
          ))}
        </dl>
      )}
      {names.length > 0 && (
        <p>
          <strong>New: </strong>
          {names.map(bidiIsolate).join(', ')}
          {unnamed > 0 && ` and ${formatNumber(unnamed)} more`}
        </p>
      )}
      <Omissions title="Skipped" items={[...accepted.flatMap(({ skipped }) => skipped), ...imported.skipped]} />
      <Omissions title="Left as you have it" items={accepted.flatMap(({ kept }) => kept)} />
    </>
  );
}
