// Packs once for all these tests, since packing builds `dist` anew.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    packed: { tarball: string; files: { path: string }[]; size: number };
  }
}

export default function pack({ provide }: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), 'divestream-'));
  const [{ filename, files, size }] = JSON.parse(
    String(execFileSync('npm', ['pack', '--json', '--pack-destination', folder])),
  );
  provide('packed', { tarball: join(folder, filename), files, size });
  return () => rmSync(folder, { recursive: true, force: true });
}
