import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { PACKAGE_ROOT } from '../../domain/package-root.js';
import { withExamples } from './command.js';
import { appPasswordCommand } from './commands/app-password.js';
import { auditCommand } from './commands/audit.js';
import { backupCommand } from './commands/backup.js';
import { bookCommand } from './commands/book.js';
import { certCommand } from './commands/cert.js';
import { checkCommand } from './commands/check.js';
import { copyCommand } from './commands/copy.js';
import { dlCommand } from './commands/dl.js';
import { exportCommand } from './commands/export.js';
import { historyCommands } from './commands/history.js';
import { importCommand } from './commands/import.js';
import { jwtCommand } from './commands/jwt.js';
import { listCommand } from './commands/list.js';
import { migrateCommand } from './commands/migrate.js';
import { migrationCommand } from './commands/migration.js';
import { mirrorCommand } from './commands/mirror.js';
import { privacyCommand } from './commands/privacy.js';
import { recordCommand } from './commands/record.js';
import { replayCommand } from './commands/replay.js';
import { serveCommand } from './commands/serve.js';
import { tenantCommand } from './commands/tenant.js';
import { tokenCommand } from './commands/token.js';
import { userCommand } from './commands/user.js';
import { validateCommand } from './commands/validate.js';

const COMMANDS = [
  serveCommand,
  userCommand,
  tenantCommand,
  tokenCommand,
  appPasswordCommand,
  certCommand,
  jwtCommand,
  dlCommand,
  listCommand,
  bookCommand,
  historyCommands,
  privacyCommand,
  importCommand,
  exportCommand,
  migrateCommand,
  migrationCommand,
  mirrorCommand,
  auditCommand,
  backupCommand,
  checkCommand,
  copyCommand,
  validateCommand,
  replayCommand,
  recordCommand,
];

/** The `ucs` command with all its subcommands, not yet run. */
export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as { version: string };
  const program = new Command('ucs')
    .description("A store for instant-messaging contact lists that speaks Exchange's operations")
    .version(version)
    .showHelpAfterError('Add --help for usage and an example.')
    .exitOverride();
  withExamples(program, 'ucs user add ann@example.com --generate-password', 'ucs serve');
  for (const register of COMMANDS) register(program);
  return program;
}
