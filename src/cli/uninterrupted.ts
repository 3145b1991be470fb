const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let holders = 0;

function release(): void {
  for (const name of STOP_SIGNALS) process.off(name, stop);
}

function stop(name: NodeJS.Signals): void {
  release();
  process.kill(process.pid, name);
}

/** Does a short piece of work that must not be cut off. A Ctrl-C during it ends the process just after. */
export function uninterrupted(work: () => void): void {
  holders++;
  for (const name of STOP_SIGNALS) if (process.listenerCount(name) === 0) process.on(name, stop);
  try {
    work();
  } finally {
    // Node hears of a signal between two turns of its loop.
    setImmediate(() => setImmediate(() => --holders === 0 && release()));
  }
}
