import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

// Emulated downloads make much short-lived garbage, which a larger young generation collects less often.
const execArgv = ['--min-semi-space-size=64', '--max-semi-space-size=64'];

// No test reaches the machine's own BlueZ, or leaves the traces of its failed downloads in the home folder.
const env = {
  DBUS_SYSTEM_BUS_ADDRESS: 'unix:path=/nonexistent',
  XDG_STATE_HOME: resolve('node_modules/.cache/test-state'),
};

const project = (name: string, include: string[], testTimeout: number, more: object = {}) => ({
  test: {
    name,
    include,
    testTimeout,
    isolate: false,
    experimental: { fsModuleCache: true },
    execArgv,
    env: { ...env, FUZZ: name === 'fuzz' ? '1' : '' },
    ...more,
  },
});

export default defineConfig({
  test: {
    // Tests of the command and of real links spend much of their time waiting.
    maxWorkers: '150%',
    projects: [
      project('unit', ['test/**/*.test.ts'], 120_000, {
        exclude: ['test/system/**', 'test/package/**', 'test/phones/**'],
      }),
      project('system', ['test/system/**/*.test.ts'], 120_000),
      project('package', ['test/package/**/*.test.ts'], 600_000, { globalSetup: 'test/package/pack.ts' }),
      project('phones', ['test/phones/*.test.ts'], 300_000),
      // The same tests as in `unit`, made exhaustive by FUZZ.
      project('fuzz', ['test/**/*.fuzz.test.ts'], 1_800_000),
    ],
  },
});
