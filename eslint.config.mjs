import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each folder of src/, and the others that it may import. */
const MAY_IMPORT = {
  contacts: [],
  xml: [],
  contract: ['xml'],
  settings: ['xml'],
  privacy: ['contacts', 'contract', 'xml'],
  store: ['contacts', 'privacy'],
  soap: ['contract', 'xml'],
  auth: ['contacts', 'contract', 'store', 'xml'],
  roaming: ['contacts', 'contract', 'soap', 'xml'],
  operations: ['contacts', 'contract', 'privacy', 'roaming'],
  formats: ['contacts', 'roaming', 'xml'],
  client: ['contacts', 'contract', 'soap', 'xml'],
  migration: ['client', 'contacts', 'contract', 'formats', 'roaming', 'store', 'xml'],
  autodiscover: ['contract', 'soap', 'xml'],
  json: ['contacts', 'contract', 'xml'],
  service: ['auth', 'autodiscover', 'contacts', 'contract', 'json', 'operations', 'privacy', 'soap', 'store', 'xml'],
  http: ['auth', 'contract', 'json', 'service', 'soap', 'xml'],
  console: ['auth', 'contacts', 'contract', 'formats', 'http', 'json', 'migration', 'service', 'soap', 'store'],
  server: ['auth', 'console', 'contract', 'http', 'service', 'settings', 'store'],
  testing: ['auth', 'contacts', 'contract', 'operations', 'server', 'service', 'settings', 'store'],
  replay: [
    'auth',
    'autodiscover',
    'contacts',
    'contract',
    'http',
    'migration',
    'server',
    'service',
    'settings',
    'soap',
    'testing',
    'xml',
  ],
  cli: [
    'auth',
    'autodiscover',
    'client',
    'contacts',
    'contract',
    'formats',
    'http',
    'migration',
    'privacy',
    'roaming',
    'replay',
    'server',
    'settings',
    'soap',
    'store',
    'xml',
  ],
};

const layerRules = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const barred = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join('|')})/`, message: `See docs/architecture.md for what ${folder}/ may import.` },
  ];
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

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
