// The processor time that a download takes while it waits on a serial port for its user.
import { setTimeout } from 'node:timers/promises';
import { download, findModel } from 'divestream';
import { serial } from 'divestream/node';
import { virtualLink } from 'divestream/testing';
import { onPseudoTerminal } from './support/devices.js';
import { figure, row } from './support/measure.js';

/** V8 tidies its heap some time after a program has started. */
const SETTLING = 20_000;

const silent = virtualLink({ baudRate: 19_200, connect: () => ({ receive() {}, giveUp() {} }) });

await onPseudoTerminal(silent, async (port) => {
  const waiting = download(findModel('Uwatec Aladin Pro Ultra'), serial(port)).subscribe();
  await setTimeout(SETTLING);
  const start = process.cpuUsage();
  await setTimeout(10_000);
  const { user, system } = process.cpuUsage(start);
  row('Processor time in 10 s of waiting on a serial port', figure((user + system) / 1000, 'ms', 1));
  waiting.unsubscribe();
  return 0;
});
