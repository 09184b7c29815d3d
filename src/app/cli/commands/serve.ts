import cluster from 'node:cluster';
import type { Command } from 'commander';
import { endpointAt } from '../../../formats/contract/endpoint.js';
import { databaseWarning } from '../../server/database-security.js';
import { limitHeapGrowth } from '../../server/heap-growth.js';
import { resolveSettings, SETTING_NAMES, type SettingName } from '../../settings/schema.js';
import { waitForStopSignal, withExamples, withSetting } from '../command.js';
import { createFirstAccount } from '../first-account.js';
import { print } from '../output.js';

export function serveCommand(program: Command): void {
  const command = program.command('serve').description('Run the server').action(serve);
  for (const name of SETTING_NAMES) withSetting(command, name);
  withExamples(
    command,
    'ucs serve --port 8080',
    'ucs serve --host 0.0.0.0 --port 443 --tls-cert cert.pem --tls-key key.pem',
  );
}

async function serve(flags: Partial<Record<SettingName, string | boolean>>): Promise<void> {
  const settings = resolveSettings(flags, process.env);
  // Loaded here, so that the other commands start without node-soap.
  const { launch } = await import('../../server/server.js');
  const { launchWorkers, runWorker } = await import('../../server/workers.js');
  const { createLog } = await import('../../server/log.js');
  // After the imports, since Node's own modules load without their code cache once a flag has changed.
  limitHeapGrowth();
  const log = createLog(settings.logLevel);
  const stopped = waitForStopSignal();

  if (cluster.isWorker && settings.workers > 1) return runWorker(settings, log, stopped);

  const warning = await databaseWarning(settings.db);
  if (warning) log.warn(warning);
  const server = await (settings.workers > 1 ? launchWorkers : launch)(settings, log);
  try {
    await server.ready();
    const lines = [`Listening on ${server.url}`, `WSDL: ${new URL('Services.wsdl', server.url).href}`];
    if (settings.console === 'on') lines.push(`Console: ${new URL('/', server.url).href}`);
    if (server.metricsUrl !== undefined) lines.push(`Metrics: ${server.metricsUrl}`);
    if (await server.store.accounts.isEmpty()) {
      // The account is created after the port is bound: a failed start would never print its password.
      if (settings.firstAccount)
        lines.push(...(await createFirstAccount(server.store, endpointAt(settings.publicUrl ?? server.url))));
      else lines.push('The store has no users. Add one with: ucs user add ann@example.com --generate-password');
    }
    log.info({ url: server.url }, 'listening');
    print(...lines);
    log.info({ signal: await stopped }, 'stopping');
  } finally {
    await server.close();
  }
  log.info('stopped');
}
