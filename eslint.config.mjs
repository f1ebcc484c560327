import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { noImportCircle } from './tools/lint/no-import-circle.mjs';
import { oldestBrowsers } from './tools/lint/oldest-browsers.mjs';

/** Each layer may import those before it. The viewport stands apart and knows only the model. */
const LAYERS = [
  'model',
  'storage',
  'requests',
  'paging',
  'items',
  'changes',
  'wrapper',
  'collection',
  'reading',
  'downloads',
  'selecting',
  'data-source',
  'store',
];

const HARMLESS_STYLES = [
  // A browser that lacks these ignores them and loses nothing.
  'overflow-anchor',
  'scrollbar-gutter',
  'cursor',
  // These have fallbacks.
  'color-mix',
  'width: stretch',
  // It only places a server's rows until hydration.
  ':has',
];

/**
 * The outbox and the tools are bundles of their own, so what they take from the core's files is copied.
 * These have no state and throw no `ListError`, whose copy would fail `instanceof`.
 */
const COPYABLE = [
  'model/(callers-injector|change|development|http-answer|list-config|plain-value|remote-id|signal-names|tick)',
  'storage/(records|tables)',
  'items/(collection-definition|upgrade-local)',
  'collection/collection-socket',
];

const outboxImportRules = {
  files: ['projects/list-store/{outbox,devtools}/**/*.ts'],
  ignores: ['**/*.spec.ts'],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `/src/(?!(${COPYABLE.join('|')})$)`,
            allowTypeImports: true,
            message: 'Take it from the OutboxPort, or from the engine.',
          },
        ],
      },
    ],
  },
};

function importRules(layer) {
  const allowed = layer === 'viewport' ? ['model'] : LAYERS.slice(0, LAYERS.indexOf(layer));
  const others = [...LAYERS, 'viewport'].filter((it) => it !== layer && !allowed.includes(it));
  const patterns = [
    {
      group: [
        ...others.map((it) => `**/${it}/*`),
        '**/outbox/**',
        'ngx-list-store',
        '**/public-api',
      ],
      message: `Imports point one way: ${LAYERS.join(' ← ')}.`,
    },
    layer !== 'storage' && { group: ['dexie'], message: 'Only storage knows Dexie.' },
    layer !== 'viewport' && {
      group: ['@angular/cdk/*'],
      allowTypeImports: true,
      message: 'Only the viewport needs the CDK at run time.',
    },
    ['storage', 'requests', 'paging'].includes(layer) && {
      group: ['@angular/*', '@ngrx/*'],
      message: 'This layer has no framework.',
    },
  ];
  return {
    files: [`projects/list-store/src/${layer}/**/*.ts`],
    ignores: ['**/*.spec.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: patterns.filter(Boolean) }],
    },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'tmp', '.angular', 'test-results']),
  {
    files: ['**/*.{js,mjs,cjs}'],
    extends: [js.configs.recommended],
    languageOptions: {
      globals: Object.fromEntries(
        ['console', 'process', 'require', 'module', 'exports', 'URL'].map((it) => [it, 'readonly']),
      ),
    },
  },
  {
    files: ['**/*.ts'],
    extends: [
      js.configs.recommended,
      tseslint.configs.strictTypeChecked,
      angular.configs.tsRecommended,
    ],
    processor: angular.processInlineTemplates,
    languageOptions: { parserOptions: { project: './tsconfig.json' } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // `void` is how a definition says "no parameters" and a source "I answer later".
      '@typescript-eslint/no-invalid-void-type': 'off',
    },
  },
  {
    files: ['**/*.spec.ts', 'projects/list-store/specs/**/*.ts'],
    extends: [tseslint.configs.disableTypeChecked],
    rules: {
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-explicit-any': 'off',
    },
  },
  {
    files: ['**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
  {
    files: ['projects/list-store/{src,outbox,devtools,testing}/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    plugins: {
      library: { rules: { 'no-import-circle': noImportCircle, 'oldest-browsers': oldestBrowsers } },
    },
    rules: {
      'library/no-import-circle': 'error',
      'library/oldest-browsers': ['error', { harmlessStyles: HARMLESS_STYLES }],
    },
  },
  [...LAYERS, 'viewport'].map(importRules),
  outboxImportRules,
);
