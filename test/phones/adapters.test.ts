import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { blePlx, capacitorBle } from '../../src/ble.js';
import { downloadDives, findModel } from '../../src/index.js';
import { toHex } from '../../src/streams/index.js';
import { describeConformance, echo, type Row } from '../support/conformance.js';
import { GATT } from '../support/devices/gatt-services.js';
import { FakeBluetoothDevice } from '../support/devices/web.js';
import { sampleDevice, variants } from '../support/kits.js';
import { capacitorClient, plxDevice, type System } from './native-layers.js';

const ADAPTERS = (['android', 'ios'] as System[]).flatMap((system) => [
  { name: `react-native-ble-plx on ${system}`, over: async (device) => blePlx(await plxDevice(device, system)) },
  {
    name: `Capacitor on ${system}`,
    async over(device) {
      const { client, found } = capacitorClient(device, system);
      return capacitorBle(client, found);
    },
  },
]);

const WAYS = { notifications: GATT.shearwater, credits: GATT.telit, polling: GATT.seac };

describeConformance(
  ADAPTERS.flatMap(({ name, over }) =>
    Object.entries(WAYS).map(([way, services]): Row => [
      `${name} with ${way}`,
      'ble',
      async () => {
        const device = new FakeBluetoothDevice(echo(), services);
        return { transport: await over(device), isOpen: () => device.gatt.connected, unplug: device.gatt.disconnect };
      },
    ]),
  ),
);

it.for(ADAPTERS)('$name downloads a Shearwater, and goes on after the link has dropped', async ({ over }) => {
  const { name } = variants.find(
    ({ family, testCase }) => family === 'petrel' && testCase.options?.transport === 'ble',
  )!;
  const { emulator, data } = sampleDevice('petrel', name);
  const device = new FakeBluetoothDevice(emulator, GATT.shearwater);
  let drops = 1;
  const onEvent = ({ type }) => type === 'dive' && drops-- > 0 && device.gatt.disconnect();
  const { dives } = await downloadDives(findModel('Perdix'), await over(device), { reconnect: 1, onEvent });
  expect(dives.map(({ record }) => toHex(record.data))).toEqual(data);
  expect(drops).toBeLessThan(0);
});

it("the adapters take the libraries' own types", () => {
  const options = [
    '--ignoreConfig',
    '--noEmit',
    '--strict',
    '--module',
    'preserve',
    '--target',
    'es2023',
    '--skipLibCheck',
  ];
  const output = execFileSync('node', ['node_modules/typescript/bin/tsc', ...options, 'test/phones/real-types.ts']);
  expect(String(output)).toBe('');
});
