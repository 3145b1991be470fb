// node app.js [model port], as in: node app.js "Mares Puck Pro" /dev/ttyUSB0. With no arguments it uses an emulator.
import { divesIn, downloadInto, findModel, shownIn } from 'divestream';
import { Logbook, serial } from 'divestream/node';
import { demoDevice, virtualLink } from 'divestream/testing';
import { count, filter, lastValueFrom } from 'rxjs';

const [name, port] = process.argv.slice(2);
const demo = demoDevice();
const [model, transport] = name ? [findModel(name), serial(port)] : [demo.model, virtualLink(demo.emulator)];
const logbook = new Logbook('dives');
const isDive = (event) => event.type === 'dive';

try {
  console.log(`${await lastValueFrom(downloadInto(logbook, model, transport).pipe(count(isDive)))} new dives`);
} catch (error) {
  // The dives that came before the failure are in the logbook, and the next run goes on from there.
  console.error(error.message, error.hint ?? '');
  process.exitCode = 1;
}

await divesIn(logbook)
  .pipe(filter(isDive))
  .forEach(({ dive, error }) => {
    const start = dive?.start ? shownIn(dive.start).wallTime : 'undated';
    console.log(dive ? `${start}  ${dive.maxDepth?.toFixed(1)} m` : error.message);
  });
