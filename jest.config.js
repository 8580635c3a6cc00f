const shared = {
  testEnvironment: 'node',
  testEnvironmentOptions: { customExportConditions: ['source', 'node'] },
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/test'],
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
        },
      },
    ],
  },
};

const withDatabase = {
  ...shared,
  globalSetup: '<rootDir>/test/support/harness/start-database.js',
  globalTeardown: '<rootDir>/test/support/harness/stop-database.js',
  testEnvironment: '<rootDir>/test/support/harness/environment.js',
};

export default {
  // Only a test that hangs should meet this, even on a machine that is busy with other work.
  testTimeout: 180_000,
  // One more than a small machine has cores, since a test often waits.
  maxWorkers: 3,
  projects: [
    { ...shared, displayName: 'unit', testMatch: ['<rootDir>/{apps,libs}/**/*.spec.ts'] },
    {
      ...withDatabase,
      displayName: 'api',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
    },
    // The same files run at a small size among the API tests.
    {
      ...withDatabase,
      displayName: 'faults',
      testMatch: ['<rootDir>/test/faults/*.test.ts'],
      globals: { AT_FULL_SIZE: true },
    },
    {
      ...shared,
      displayName: 'package',
      testMatch: ['<rootDir>/test/package/*.package.ts'],
      testEnvironment: withDatabase.testEnvironment,
    },
    {
      ...withDatabase,
      displayName: 'browser',
      testMatch: ['<rootDir>/test/browser/*.browser.ts'],
      testEnvironment: '<rootDir>/test/browser/support/environment.js',
    },
  ],
};
