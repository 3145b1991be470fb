import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { scratch } from './real-data.js';

/** A joined pair from socat, at `path('host')` and `path('device')`. */
export async function pseudoTerminals(onFinished = onTestFinished) {
  const path = scratch(onFinished);
  const socat = spawn(
    'socat',
    ['host', 'device'].map((end) => `pty,raw,echo=0,link=${path(end)}`),
    { stdio: 'ignore' },
  );
  onFinished(() => void socat.kill());
  await vi.waitUntil(() => existsSync(path('host')) && existsSync(path('device')), 10_000);
  return { path, socat };
}
