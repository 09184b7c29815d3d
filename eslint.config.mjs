import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/. Each may import only those after it. */
const LAYERS = ['app', 'fronts', 'client', 'core', 'formats', 'store', 'domain', 'xml'];
const FRONTS = readdirSync(new URL('src/fronts', import.meta.url));

const intoFolders = (folders) => String.raw`^(\.\./)+(fronts/)?(${folders.join('|')})(/|\.js$)`;

/** `typesOnly` are folders from which only types may be imported. */
function importRules(folder, barred, typesOnly = []) {
  const message = `See docs/architecture.md for what ${folder}/ may import.`;
  const patterns = [{ regex: intoFolders(barred), message }];
  if (typesOnly.length > 0) patterns.push({ regex: intoFolders(typesOnly), message, allowTypeImports: true });
  const dynamic = intoFolders([...barred, ...typesOnly]).replaceAll('/', String.raw`\x2F`);
  return {
    files: [`${folder}/**/*.{ts,tsx}`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', { selector: `ImportExpression > Literal[value=/${dynamic}/]`, message }],
    },
  };
}

const layerRules = [
  ...LAYERS.map((layer, index) => importRules(`src/${layer}`, ['index', ...LAYERS.slice(0, index)])),
  // A front reaches the store only through the core, and no other front but the HTTP layer.
  ...FRONTS.map((front) => {
    const others = FRONTS.filter((other) => other !== front && other !== 'http');
    return importRules(`src/fronts/${front}`, ['index', 'app', ...others], ['store']);
  }),
  importRules('web', ['dist'], ['src']),
];

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['test/**'],
    ignores: ['test/support/internals.mjs'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(\\.\\./)+dist/(?!index\\.js$)', message: 'Use test/support/internals.mjs.' }] },
      ],
      // The rule above does not see import(), require() or a path in a string.
      'no-restricted-syntax': [
        'error',
        ...[':not(ImportDeclaration) > Literal[value', 'TemplateElement[value.raw'].map((node) => ({
          selector: `${node}=/(^|\\x2F)dist($|\\x2F(?!index\\.js$))/]`,
          message: 'Keep paths into dist/ in test/support/internals.mjs.',
        })),
      ],
    },
  },
  {
    files: ['**/*.ts', '**/*.mts', '**/*.tsx'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true, allowBoolean: true }],
    },
  },
  layerRules,
);
