// The built package, as an app's bundler sees it.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { families } from '../../src/index.js';

const MOST_BYTES = 40_000;
const NODE_GLOBALS = ['Buffer', 'process', 'global', 'setImmediate', '__dirname', '__filename'];

/** An import of one of Node's modules fails here, and a use of one of its globals is marked. */
async function bundled(contents: string) {
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    define: Object.fromEntries(NODE_GLOBALS.map((name) => [name, `NODE_ONLY_${name}`])),
    write: false,
  });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

const nodeGlobalsIn = (code: string) => code.match(/NODE_ONLY_\w+/g) ?? [];

it.each(['divestream', 'divestream/web', 'divestream/streams', 'divestream/testing'])(
  'all of %s bundles for a browser with no polyfill',
  async (entry) => expect(nodeGlobalsIn(await bundled(`export * from '${entry}';`))).toEqual([]),
);

it('what needs Node would show', async () => {
  expect(nodeGlobalsIn(await bundled('export const data = Buffer.of(1);'))).toEqual(['NODE_ONLY_Buffer']);
});

const IMPORTS = {
  serial: 'webSerial, serialFilters',
  bluetooth: 'webSerial, serialFilters',
  irda: 'webSerial, serialFilters',
  usbhid: 'webHid, hidFilters',
  usb: 'webUsb, usbFilters',
  ble: 'webBluetooth, bluetoothFilters',
};

const apps = families.flatMap(({ name, models }) =>
  [...new Set(models.flatMap(({ transports }) => transports.map((kind) => IMPORTS[kind])))].map((web) => [name, web]),
);

it.each(apps)('%s with %s is at most 40 kB gzipped', async (family, web) => {
  const { length } = gzipSync(
    await bundled(`
      export { download } from 'divestream';
      export { ${family} } from 'divestream/families/${family}';
      export { ${web} } from 'divestream/web';`),
  );
  if (process.env.SIZES) console.log(`${length} bytes: ${family} with ${web}`);
  expect(length).toBeLessThanOrEqual(MOST_BYTES);
});
