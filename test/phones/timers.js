// React Native supplies timers; bare Hermes has only one that ignores its delay. These run on a clock that skips ahead.
const timers = new Map();
const immediates = [];
let [now, lastId] = [Date.UTC(2026, 0, 1), 0];

const starting = (repeats) => (run, delay) => {
  timers.set(++lastId, { run, delay: delay ?? 0, due: now + (delay ?? 0), repeats });
  return lastId;
};
const clear = (id) => void timers.delete(id);

Object.assign(globalThis, {
  setTimeout: starting(false),
  setInterval: starting(true),
  clearTimeout: clear,
  clearInterval: clear,
  setImmediate: (run) => immediates.push(run),
});
Date.now = () => now;

export function runToTheEnd() {
  for (;;) {
    while (immediates.length > 0) immediates.shift()();
    if (timers.size === 0) return;
    const [id, timer] = [...timers].reduce((first, other) => (other[1].due < first[1].due ? other : first));
    now = timer.due;
    if (timer.repeats) timer.due += timer.delay;
    else timers.delete(id);
    timer.run();
  }
}
