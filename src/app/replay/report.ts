import { escapeXml } from '../../xml/escape.js';
import type { ScenarioResult, StepResult } from './replay.js';

export interface Totals {
  readonly passed: number;
  readonly failed: number;
  readonly updated: number;
  /** Scenarios that could not be run to their end. */
  readonly errors: number;
}

export function totalsOf(results: readonly ScenarioResult[]): Totals {
  const count = (outcome: StepResult['outcome']): number =>
    results.flatMap(({ steps }) => steps).filter((step) => step.outcome === outcome).length;
  return {
    passed: count('passed'),
    failed: count('failed'),
    updated: count('updated'),
    errors: results.filter(({ error }) => error).length,
  };
}

function differenceLines({ file, difference, hints }: StepResult): string[] {
  return difference
    ? [
        file,
        `at        ${difference.path}`,
        `expected  ${difference.expected}`,
        `actual    ${difference.actual}`,
        ...hints.map((hint) => `note      ${hint}`),
      ]
    : [];
}

export function scenarioLines(result: ScenarioResult): string[] {
  const { folder, steps, error } = result;
  const details = steps.flatMap((step) =>
    step.outcome === 'updated' ? [`updated ${step.file}`] : differenceLines(step),
  );
  const { failed } = totalsOf([result]);
  const heading = `${failed > 0 || error ? 'FAIL' : 'ok  '} ${folder} (${steps.length - failed} of ${steps.length})`;
  return [heading, ...[...details, ...(error ? [`error: ${error}`] : [])].map((line) => `     ${line}`)];
}

export function junitReport(results: readonly ScenarioResult[]): string {
  const counts = (of: readonly ScenarioResult[]): string => {
    const { passed, failed, updated, errors } = totalsOf(of);
    return `tests="${passed + failed + updated + errors}" failures="${failed}" errors="${errors}"`;
  };
  const suites = results.flatMap((result) => {
    const folder = escapeXml(result.folder);
    const cases = result.steps.map((step) => {
      const { path, expected, actual } = step.difference ?? {};
      const message = escapeXml(`${path ?? ''}: expected ${expected ?? ''}, got ${actual ?? ''}`);
      const failure = step.difference
        ? `<failure message="${message}">${escapeXml(differenceLines(step).join('\n'))}</failure>`
        : '';
      return `    <testcase classname="${folder}" name="${escapeXml(step.name)}" time="${step.seconds.toFixed(3)}">${failure}</testcase>`;
    });
    if (result.error)
      cases.push(
        `    <testcase classname="${folder}" name="scenario"><error message="${escapeXml(result.error)}"/></testcase>`,
      );
    return [`  <testsuite name="${folder}" ${counts([result])}>`, ...cases, '  </testsuite>'];
  });
  return [
    '<?xml version="1.0" encoding="utf-8"?>',
    `<testsuites name="ucs replay" ${counts(results)}>`,
    ...suites,
    '</testsuites>',
    '',
  ].join('\n');
}
