import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/testing/**'];
const HARNESS = ['symbolic', 'properties', 'golden'];
const SURROUNDINGS = ['io', 'report', 'catalog', 'fit', 'cli'];

/** Imports run one way. In particular the solver never imports what judges it. */
const FORBIDDEN = {
  'src/numerics': ['expression', 'spacetime', 'precise', ...SURROUNDINGS, ...HARNESS],
  'src/expression': ['spacetime', 'precise', ...SURROUNDINGS, ...HARNESS],
  'src/spacetime': ['precise', ...SURROUNDINGS, ...HARNESS],
  'src/precise': [...SURROUNDINGS, ...HARNESS],
  'src/io': ['report', 'catalog', 'fit', 'cli', ...HARNESS],
  'src/catalog': ['report', 'fit', 'cli', ...HARNESS],
  'src/fit': ['report', 'cli', ...HARNESS],
  'src/report': ['cli'],
  symbolic: ['spacetime', 'cli', 'properties', 'golden'],
  properties: ['cli', 'golden'],
  golden: ['cli'],
};

export default defineConfig(
  { ignores: ['dist', 'coverage', '.stryker-tmp', 'reports'] },
  js.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: { console: 'readonly', process: 'readonly', performance: 'readonly', URL: 'readonly' },
    },
  },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['**/*.ts'],
    ignores: TESTS,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-console': 'error',
    },
  },
  { rules: { 'no-eval': 'error', 'no-new-func': 'error', eqeqeq: 'error' } },
  Object.entries(FORBIDDEN).map(([folder, others]) => ({
    files: [`${folder}/**/*.ts`],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: `^\\..*/(${others.join('|')})/`, message: 'See the layers in docs/architecture.md.' },
          ],
        },
      ],
    },
  })),
);
