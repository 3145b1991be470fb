// Makes a fresh clone ready to run: installs the dependencies if they are missing or outdated, and builds.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });

// Installing builds too, through `prepare`.
if (changed('node_modules/.package-lock.json') < changed('package-lock.json') - 5000)
  run('npm ci --include=dev --no-audit --no-fund');
else run('node scripts/build.js');
