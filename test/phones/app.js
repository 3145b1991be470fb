// A phone's app, for Hermes. It downloads from each device of DEVICES into a logbook, and prints a line of JSON for each.
import { runToTheEnd } from './timers.js';
import { lastValueFrom, toArray } from 'rxjs';
import { gattTransport } from '../../src/ble.js';
import { fromHex, toHex } from '../../src/driver/index.js';
import * as divestream from '../../src/index.js';
import { emulate } from '../../src/testing/index.js';
import { DUMMY_PIN } from '../../src/streams/wire/control.js';
import { GATT } from '../support/devices/gatt-services.js';
import { exportsOf } from './exports.js';

const all = (events) => lastValueFrom(events.pipe(toArray()));
const onTheRadio = (act) => new Promise((resolve) => setTimeout(() => resolve(act()), 1));

function gattDevice(emulator, services) {
  let [port, notify, queue, credits] = [undefined, undefined, [], 0];
  const flush = () =>
    onTheRadio(() => {
      for (; notify && queue.length > 0 && credits > 0; credits--) notify(queue.shift());
    });
  const characteristic = ([uuid, [offered, ...roles]]) => ({
    uuid,
    has: (property) => offered.split(' ').includes(property),
    read: () => onTheRadio(() => emulator.characteristics?.[uuid] ?? queue.shift() ?? new Uint8Array(0)),
    write: (data) => onTheRadio(() => (roles[0] === 'to' ? port.receive(data) : (credits += data[0]), void flush())),
    subscribe: (listener) => onTheRadio(() => roles.includes('from') && (notify = listener)),
  });
  return {
    advertisedName: () => emulator.advertisedName,
    mtu: () => 247,
    async connect() {
      [notify, queue, credits] = [undefined, [], JSON.stringify(services).includes('credits-to') ? 0 : Infinity];
      port = emulator.connect((packet) => (queue.push(packet), void flush()));
    },
    disconnect: async () => (notify = undefined),
    onDisconnect: () => () => undefined,
    services: async () =>
      Object.entries(services).map(([uuid, members]) => ({
        uuid,
        characteristics: async () => Object.entries(members).map(characteristic),
      })),
  };
}

async function visit({ name, dives, options, services }) {
  const model = divestream.findModel(name);
  const device = gattDevice(emulate(model, { ...options, dives: dives.map(fromHex) }), GATT[services]);
  const texts = new Map();
  const logbook = {
    names: () => texts.keys(),
    load: (key) => texts.get(key),
    save: (key, text) => texts.set(key, text),
  };
  const lines = [];
  const transport = () => gattTransport(device, { pin: () => DUMMY_PIN });
  const fetchNew = async (link) =>
    (await all(divestream.downloadInto(logbook, model, link))).filter(({ type }) => type === 'dive');

  const fetched = await fetchNew(divestream.record(transport(), (line) => lines.push(line)));
  return {
    data: fetched.map(({ record }) => toHex(record.data)).sort(),
    again: (await fetchNew(transport())).length,
    replayed: (await all(divestream.repeatLog(lines.join('\n')).events)).filter(({ type }) => type === 'dive').length,
    stored: [...texts],
    exports: await exportsOf(logbook),
  };
}

async function main() {
  for (const device of DEVICES) print(JSON.stringify(await visit(device).catch((error) => ({ error: error.stack }))));
}

void main();
runToTheEnd();
