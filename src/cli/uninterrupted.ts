import { setImmediate } from 'node:timers/promises';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let holders = 0;
let released = Promise.resolve();

function release(): void {
  for (const name of STOP_SIGNALS) process.off(name, stop);
}

function stop(name: NodeJS.Signals): void {
  release();
  process.kill(process.pid, name);
}

async function releaseSoon(): Promise<void> {
  // Node hears of a signal between two turns of its loop.
  await setImmediate();
  await setImmediate();
  if (--holders === 0) release();
}

/** Does a short piece of work that must not be cut off. A Ctrl-C during it ends the process just after. */
export function uninterrupted<T>(work: () => T): T {
  holders++;
  for (const name of STOP_SIGNALS) if (process.listenerCount(name) === 0) process.on(name, stop);
  try {
    return work();
  } finally {
    released = releaseSoon();
  }
}

/** Long work that never yields must wait for this, or Ctrl-C would wait for that work. */
export const interruptibleAgain = (): Promise<void> => released;
