import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/testing/**'];
/** Each top folder imports only from those after it. So the solver never imports what judges it. */
const LAYERS = ['app', 'golden', 'properties', 'symbolic', 'src'];
/** The same within src. */
const SOLVER_LAYERS = ['fit', 'catalog', 'io', 'precise', 'spacetime', 'expression', 'numerics'];

const FORBIDDEN = Object.fromEntries([
  ...LAYERS.map((folder, k) => [folder, LAYERS.slice(0, k)]).slice(1),
  ...SOLVER_LAYERS.map((folder, k) => [
    `src/${folder}`,
    [...LAYERS.slice(0, -1), 'report', ...SOLVER_LAYERS.slice(0, k)],
  ]),
]);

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
