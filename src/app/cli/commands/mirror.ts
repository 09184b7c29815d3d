import type { Command } from 'commander';
import { type StoreOptions, subcommand, waitForStopSignal } from '../command.js';
import { print, printToStderr } from '../output.js';
import { endpointOption, readCredentials, type SignInOptions, withSignIn } from '../remote-options.js';

interface MirrorFlags extends StoreOptions, SignInOptions {
  readonly url: string[];
  readonly mailbox?: string;
  readonly out: string;
  readonly once?: boolean;
}

export function mirrorCommand(program: Command): void {
  const example =
    'ucs mirror --url https://ucs.example.com --user ann@example.com --password-stdin --out ann.xml < password.txt';
  withSignIn(subcommand(program, 'mirror', 'Keep a roaming list on disk current', example))
    .requiredOption('--url <url...>', 'The server, or several to fail over between')
    .requiredOption('--out <file>', 'The file to replace after each change')
    .option('--mailbox <address>', "Another user's list, for an account that may impersonate")
    .option('--once', 'Write the file and end')
    .action(run);
}

async function run(flags: MirrorFlags): Promise<void> {
  const url = flags.url.map((each) => endpointOption('--url', each));
  const [{ createClient }, { mirror, mirrorOnce }] = await Promise.all([
    import('../../../client/client.js'),
    import('../../../client/mirror.js'),
  ]);
  const client = createClient({ url, mailbox: flags.mailbox, ...(await readCredentials('--url', flags)) });
  const onWritten = (version: number): void =>
    print(flags.json ? JSON.stringify({ file: flags.out, version }) : `Wrote version ${version} to ${flags.out}.`);
  if (flags.once) {
    onWritten(await mirrorOnce(client, flags.out));
    return;
  }
  await mirror(client, flags.out, {
    onWritten,
    onStateChange: (state, error) =>
      state === 'WaitingForRetry' ? printToStderr(`Trying again. ${error?.message ?? ''}`) : undefined,
    until: waitForStopSignal(),
  });
}
