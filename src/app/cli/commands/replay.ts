import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { IgnoredPaths } from '../../replay/ignored-paths.js';
import type { ScenarioResult } from '../../replay/replay.js';
import { junitReport, scenarioLines, totalsOf } from '../../replay/report.js';
import type { RemoteServer } from '../../replay/target.js';
import { resolveSetting } from '../../settings/schema.js';
import { UsageError } from '../../settings/values.js';
import { type StoreOptions, subcommand } from '../command.js';
import { counted, print, printResult } from '../output.js';
import { endpointOption, readCredentials, type SignInOptions, withSignIn } from '../remote-options.js';

interface ReplayFlags extends StoreOptions, SignInOptions {
  readonly url?: string;
  readonly clear?: boolean;
  readonly strict?: boolean;
  readonly update?: boolean;
  readonly junit?: string;
  readonly ignore?: string[];
}

export function replayCommand(program: Command): void {
  const command = subcommand(
    program,
    'replay <dir>',
    'Run the scenarios at or below a folder, and compare the replies',
    'ucs replay fixtures --junit report.xml',
  ).option('--url <url>', 'The server to call, in place of a throwaway one in memory');
  withSignIn(command)
    .option('--clear', "With --url, erase that user's list before each scenario")
    .option('--strict', 'Have the throwaway server refuse what Exchange lacks or requires')
    .option('--update', 'Rewrite the expected replies that differ, and write those that are missing')
    .option('--junit <file>', 'Write a JUnit report')
    .option('--ignore <path...>', 'Paths to leave out, such as Persona/EmailAddress or SourceId/@Id')
    .action(replay);
}

async function replay(dir: string, flags: ReplayFlags): Promise<void> {
  const [{ replayScenario }, { findScenarios }] = await Promise.all([
    import('../../replay/replay.js'),
    import('../../replay/scenario.js'),
  ]);
  const options = {
    ignored: new IgnoredPaths(flags.ignore),
    remote: await remoteFrom(flags),
    strict: resolveSetting('strict', flags, process.env),
    update: flags.update,
  };
  const results: ScenarioResult[] = [];
  const add = (result: ScenarioResult): void => {
    results.push(result);
    if (!flags.json) print(...scenarioLines(result));
  };
  for (const folder of findScenarios(dir)) add(await replayScenario(folder, options));
  if (results.length === 0)
    add({
      folder: dir,
      steps: [],
      error: 'No fixtures found. A fixture is a NAME.request.xml with its NAME.response.xml.',
    });

  if (flags.junit !== undefined) {
    mkdirSync(dirname(flags.junit), { recursive: true });
    writeFileSync(flags.junit, junitReport(results));
  }
  const totals = totalsOf(results);
  const { passed, failed, updated, errors } = totals;
  const summary = [
    `${passed} matched`,
    `${failed} differed`,
    updated > 0 && `${updated} updated`,
    errors > 0 && counted(errors, 'error'),
  ];
  printResult(flags, { ...totals, scenarios: results }, [summary.filter(Boolean).join(', ')]);
  if (failed + errors > 0) process.exitCode = 1;
}

async function remoteFrom(flags: ReplayFlags): Promise<RemoteServer | undefined> {
  if (flags.url === undefined) {
    if (flags.user !== undefined || flags.passwordStdin || flags.clear)
      throw new UsageError('--user, --password-stdin and --clear go with --url.');
    return undefined;
  }
  if (flags.strict) throw new UsageError('--strict is for the throwaway server. Start the one at --url with it.');
  return { url: endpointOption('--url', flags.url), ...(await readCredentials('--url', flags)), clear: flags.clear };
}
