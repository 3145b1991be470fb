// How quickly the dashboard opens and scrolls a logbook of 2,000 dives.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { fillLogbook } from '../test/support/large-logbook.js';

const [FRAMES, PIXELS_PER_FRAME] = [300, 120];

const folder = mkdtempSync(join(tmpdir(), 'divestream-'));
await fillLogbook(folder, 2000);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
const server = spawn(process.execPath, ['dist/cli.cjs', 'dashboard', '--port', '0', folder]);
try {
  const [url] = await once(server.stdout, 'data');
  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 } });
  const start = performance.now();
  const sinceStart = () => `${((performance.now() - start) / 1000).toFixed(1)} s`;
  await page.goto(String(url).trim());
  await page.locator('#dive-0').waitFor();
  console.log(`First dives after ${sinceStart()}`);
  await page.locator('.card[data-phase=done]').waitFor();
  console.log(`All dives after ${sinceStart()}`);

  const moments = await page.locator('#dives').evaluate(
    async (list, [frames, pixels]) => {
      const times: number[] = [];
      for (; times.length <= frames; list.scrollTop += pixels) times.push(await new Promise(requestAnimationFrame));
      return times;
    },
    [FRAMES, PIXELS_PER_FRAME],
  );
  const gaps = moments
    .slice(1)
    .map((time, index) => time - moments[index])
    .sort((a, b) => a - b);
  const [median, high, longest] = [0.5, 0.95, 1].map((share) => gaps[Math.floor(share * (FRAMES - 1))].toFixed(1));
  console.log(`A frame while scrolling: median ${median} ms, 95th percentile ${high} ms, longest ${longest} ms`);
} finally {
  await browser.close();
  server.kill();
  rmSync(folder, { recursive: true });
}
