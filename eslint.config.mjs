import js from '@eslint/js'
import {defineConfig} from 'eslint/config'
import globals from 'globals'
import tseslint from 'typescript-eslint'

/** What each folder of src/ may import, besides the files beside them. See docs/architecture.md. */
const LAYERS = {
  suite: [],
  formats: ['suite'],
  changes: ['suite'],
  log: ['suite'],
  views: ['suite', 'log'],
  planning: ['suite', 'log/events', 'log/number-sets', 'views/rows', 'views/health'],
  settings: ['suite', 'formats', 'log/file', 'planning/orders'],
  operations: ['suite', 'changes', 'log', 'views', 'planning', 'settings'],
  report: ['suite', 'formats/fields', 'log', 'views', 'planning', 'settings', 'operations/plan', 'operations/store'],
  sync: ['log', 'settings', 'operations'],
  init: ['suite', 'settings'],
  runners: ['suite', 'changes', 'formats', 'settings', 'run/process'],
  run: [
    'suite',
    'changes',
    'views/views',
    'views/rows',
    'planning',
    'settings',
    'operations',
    'report',
    'sync',
    'runners/runner',
    'runners/command-line',
  ],
  cli: ['suite', 'formats', 'settings', 'operations', 'report', 'run'],
}

function layer([name, allowed]) {
  const others = [...Object.keys(LAYERS), 'commands', 'index'].filter((other) => other !== name).join('|')
  const forbid = (regex, message) => ({regex, message})
  const patterns = [
    forbid(
      `^(\\.\\./)+(?!(${allowed.join('|')})(/|$))(${others})(/|$)`,
      `src/${name} may import: ${allowed.join(', ') || 'no other folder'}.`,
    ),
    name !== 'cli' && forbid('^@oclif/', 'The library does not load oclif.'),
    name === 'planning' && forbid('^(node:(?!crypto)|better-sqlite3)', 'Planning is pure: no file, clock or SQL.'),
  ]
  return {
    files: [`src/${name}/**/*.ts`],
    rules: {'no-restricted-imports': ['error', {patterns: patterns.filter(Boolean)}]},
  }
}

export default defineConfig(
  {ignores: ['dist', '.venv*', '.matrix', '.tools', '**/build']},
  js.configs.recommended,
  {languageOptions: {globals: globals.node}},
  {files: ['**/*.{js,cjs}'], languageOptions: {sourceType: 'commonjs'}},
  {files: ['test/**/*.ts'], extends: [tseslint.configs.recommended]},
  {
    files: ['{src,commands}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {parserOptions: {projectService: true}},
    rules: {
      '@typescript-eslint/consistent-type-imports': ['error', {disallowTypeAnnotations: false}],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', {considerDefaultExhaustiveForUnions: true}],
      // Packages that are slow to load are required where they are needed. Our own files never are.
      '@typescript-eslint/no-require-imports': ['error', {allow: ['^[^.]']}],
    },
  },
  Object.entries(LAYERS).map(layer),
  {files: ['src/planning/**/*.ts'], rules: {'no-restricted-globals': ['error', 'Date', 'performance', 'process']}},
)
