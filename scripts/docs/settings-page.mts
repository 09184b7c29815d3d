import { flagOf, type Setting, SETTING_NAMES, SETTINGS, variableOf } from '../../src/app/settings/schema.js';

/** The text of docs/settings.md. */
export function settingsPage(): string {
  const rows = SETTING_NAMES.map((name) => {
    const {
      placeholder,
      description,
      default: byDefault,
    }: Setting<string | number | boolean | undefined> = SETTINGS[name];
    const flag = placeholder
      ? `${flagOf(name)} ${placeholder.replace(/^\w+/, (word) => word.toUpperCase()).replace('|', '\\|')}`
      : flagOf(name);
    return `| \`${flag}\` | \`${variableOf(name)}\` | ${byDefault === undefined ? '' : `\`${byDefault}\``} | ${description}. |`;
  });
  return `<!-- Generated from src/app/settings/schema.ts by \`npm run docs\`. -->

# Settings

Every command takes \`--db\`. The other settings belong to \`ucs serve\`. A flag outranks its variable, and an empty
variable counts as unset. The variable of a switch is \`true\` or \`false\`.

| Flag | Variable | Default | Meaning |
| --- | --- | --- | --- |
${rows.join('\n')}
`;
}
