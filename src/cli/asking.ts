import { createInterface } from 'node:readline';
import { firstValueFrom, Observable } from 'rxjs';
import { DiveStreamError } from '../index.js';
import { say } from './terminal.js';

let typed: AsyncIterator<string, undefined> | undefined;

/** Gives nothing at the end of the input. Standard input keeps the process alive only while the question stands. */
export const ask = (question: string): Observable<string | undefined> =>
  new Observable((subscriber) => {
    process.stderr.write(question);
    typed ??= createInterface({ input: process.stdin, terminal: false })[Symbol.asyncIterator]();
    process.stdin.ref?.();
    typed.next().then(
      ({ value }) => subscriber.next(value),
      () => subscriber.next(undefined),
    );
    return () => {
      // A terminal has echoed the end of the line.
      if (!process.stdin.isTTY) process.stderr.write('\n');
      process.stdin.unref?.();
    };
  });

/** For what can ruin a device. The warning is given even with `--yes` and `-q`. */
export async function confirmRisk(plan: string, isConfirmed: boolean | undefined): Promise<void> {
  say(`${plan} This can ruin the device, and has not been tried on hardware.`);
  if (isConfirmed) return;
  const answer = await firstValueFrom(ask('Type "yes" to go on: '));
  if (answer && /^y(es)?$/i.test(answer.trim())) return;
  throw new DiveStreamError('invalid-argument', 'It was not confirmed, and nothing was sent', {
    hint: 'In a script, confirm with --yes.',
  });
}
