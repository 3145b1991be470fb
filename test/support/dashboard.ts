import { resultOf, start } from './command.js';

/** Runs a command that serves the dashboard, and waits for its address. `stop` is Ctrl-C. */
export async function serving(...args: string[]) {
  const child = start(...args);
  const result = resultOf(child);
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => /http:\S+/.exec(String(chunk))?.forEach((address) => resolve(address)));
    void result.then(({ stderr }) => reject(new Error(stderr)));
  });
  return { url, stop: () => (child.kill('SIGINT'), result) };
}
