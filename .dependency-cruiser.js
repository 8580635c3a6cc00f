/** From the top down: each may import only those after it. */
const LAYERS = ['notifications', 'partners', 'billing', 'licensing', 'identity', 'platform'];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    forbid('every-import-resolves', {}, { couldNotResolve: true }),
    ...LAYERS.slice(1).map((context, index) =>
      forbid(
        `${context}-does-not-import-upwards`,
        { path: `^libs/${context}/` },
        { path: `^libs/(${LAYERS.slice(0, index + 1).join('|')})/` },
      ),
    ),
    forbid(
      'client-needs-only-node',
      { path: '^libs/client/', pathNot: '^libs/client/middleware/' },
      { pathNot: '^libs/client/(?!middleware/)', dependencyTypesNot: ['core'] },
    ),
    forbid(
      'middleware-needs-only-jose',
      { path: '^libs/client/middleware/', pathNot: '/(express|nest)\\.ts$' },
      { pathNot: ['^libs/client/', 'node_modules/jose/'], dependencyTypesNot: ['core'] },
    ),
    forbid(
      'middleware-holds-no-server-code',
      { path: '^libs/client/middleware/' },
      { path: '^libs/(?!client/)' },
    ),
    forbid(
      'commands-hold-no-server-code',
      { path: '^apps/cli/' },
      {
        pathNot: ['^apps/cli/', '^libs/client/', 'node_modules/(proper-lockfile|write-file-atomic)/'],
        dependencyTypesNot: ['core'],
      },
    ),
    forbid(
      'console-uses-only-the-public-api',
      { path: '^apps/console/' },
      { path: '^(libs|apps|migrations)/', pathNot: '^apps/console/' },
    ),
    forbid('libs-do-not-import-apps', { path: '^libs/' }, { path: '^(apps|migrations)/' }),
    forbid(
      'contexts-meet-at-index',
      { path: '^(libs/[^/]+|apps|migrations)/' },
      { path: '^libs/', pathNot: ['^$1/', '^libs/[^/]+/index\\.ts$', '^libs/platform/domain/index\\.ts$'] },
    ),
    forbid(
      'domain-is-pure',
      { path: '^libs/([^/]+)/domain/' },
      {
        pathNot: [
          '^libs/$1/domain/',
          '^libs/platform/domain/index\\.ts$',
          '^libs/(?!$1/|platform/)[^/]+/index\\.ts$',
          'node_modules/temporal-polyfill/',
          '^(node:)?(crypto|util)$',
        ],
      },
    ),
    forbid(
      'domain-takes-only-types-from-other-contexts',
      { path: '^libs/[^/]+/domain/' },
      { path: '^libs/[^/]+/index\\.ts$', dependencyTypesNot: ['type-only'] },
    ),
    forbid(
      'toss-simulator-shares-no-code',
      { path: '^apps/sandbox/toss/' },
      { path: '^(libs|apps)/', pathNot: '^apps/sandbox/toss/' },
    ),
    forbid(
      'production-does-not-load-the-sandbox',
      { path: '^apps/server/' },
      { path: '^apps/sandbox/', dynamic: false },
    ),
  ],
  options: {
    exclude: '\\.spec\\.ts$',
    doNotFollow: 'node_modules|^build/',
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['source', 'import', 'node', 'default'],
    },
  },
};
