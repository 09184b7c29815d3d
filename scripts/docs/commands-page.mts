import type { Command } from 'commander';
import { flagOf, SETTING_NAMES } from '../../src/app/settings/schema.js';
import { blocks, escaped, headingLink, table } from './markdown.mjs';

const COMMON_FLAGS = ['--db', '--json', '--help'];
const SETTING_FLAGS = SETTING_NAMES.map(flagOf);

const fullName = (command: Command): string =>
  command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();

/** Commander shows the text after a command's options only by printing the help. */
function examplesOf(command: Command): string {
  let help = '';
  command.configureOutput({ writeOut: (text) => void (help += text) }).outputHelp();
  const examples = help.split('\nExample:\n')[1];
  if (examples === undefined) throw new Error(`${fullName(command)} has no example.`);
  return examples.replace(/^ +/gm, '').trim();
}

function section(command: Command, heading: string): string {
  const title = `${heading} ${fullName(command)}`;
  const description = `${escaped(command.description())}.`;
  if (command.commands.length > 0)
    return blocks(title, description, ...command.commands.map((child) => section(child, `${heading}#`)));

  const help = command.createHelp();
  const takesSettings = command.name() === 'serve';
  const flagsShownElsewhere = takesSettings ? [...COMMON_FLAGS, ...SETTING_FLAGS] : COMMON_FLAGS;
  const options = help.visibleOptions(command).filter(({ long }) => !flagsShownElsewhere.includes(long ?? ''));
  return blocks(
    title,
    takesSettings ? `${description} Its options are the [settings](settings.md).` : description,
    `Usage: \`${help.commandUsage(command)}\``,
    `\`\`\`text\n${examplesOf(command)}\n\`\`\``,
    table(
      ['Option', 'Meaning'],
      [
        ...help
          .visibleArguments(command)
          .map((each) => [`\`${each.name()}\``, escaped(help.argumentDescription(each))]),
        ...options.map((option) => [
          `\`${option.flags}\``,
          `${option.mandatory ? 'Required. ' : ''}${escaped(help.optionDescription(option))}`,
        ]),
      ],
    ),
  );
}

/** The text of docs/commands.md. */
export function commandsPage(program: Command): string {
  return `${blocks(
    '<!-- Generated from the help of each command in src/app/cli/commands/ by `npm run docs`. -->',
    '# Commands',
    `In a clone the command is \`npx ucs\`, once \`npm start\`, \`npm test\` or \`npm run setup\` has built it. Whoever can run it
on a store is that store's operator.

- Every command takes \`--db\` (or \`UCS_DB\`) and \`--help\`, and works while a server runs on the same store.
- Results go to standard output, as JSON with \`--json\` (but for \`serve\` and \`export\`). Progress and errors go to standard error.
- The exit code is 0 for success, 1 for failure and 2 for wrong usage.`,
    program.commands.map((command) => headingLink(fullName(command))).join(' · '),
    ...program.commands.map((command) => section(command, '##')),
  )}\n`;
}
