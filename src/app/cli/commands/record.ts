import type { Command } from 'commander';
import { wholeNumber } from '../../settings/values.js';
import { parsedBy, type StoreOptions, subcommand, waitForStopSignal } from '../command.js';
import { counted, printResult, printToStderr } from '../output.js';
import { endpointOption } from '../remote-options.js';

interface RecordFlags extends StoreOptions {
  readonly target: string;
  readonly out: string;
  readonly port: number;
}

export function recordCommand(program: Command): void {
  subcommand(
    program,
    'record',
    'Run a proxy that writes the calls through it as a scenario',
    'ucs record --target https://mail.example.com/EWS/Exchange.asmx --out fixtures/sign-in',
  )
    .requiredOption('--target <url>', 'The server to pass calls on to')
    .requiredOption('--out <dir>', 'A new or empty folder')
    .option('--port <number>', 'The port to listen on, on loopback', parsedBy(wholeNumber(0, 65535)), 8081)
    .action(record);
}

async function record(flags: RecordFlags): Promise<void> {
  const target = endpointOption('--target', flags.target);
  const { startRecorder } = await import('../../replay/proxy.js');
  const stopped = waitForStopSignal();
  const recorder = await startRecorder({ target, out: flags.out, port: flags.port, onProgress: printToStderr });
  printResult(flags, { url: recorder.url }, [`Listening on ${recorder.url}`]);
  printToStderr('Point the client at that address. Ctrl-C ends the recording.');
  await stopped;
  printToStderr(`Recorded ${counted(await recorder.close(), 'call')} in ${flags.out}.`);
}
