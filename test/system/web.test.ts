// The browser's transports in real Chromium.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { build } from 'esbuild';
import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { GATT } from '../support/devices/bluetooth.js';
import { sampleDevice } from '../support/kits.js';
import { downloadFrom } from '../support/running.js';

let browser: Browser;
let script: string;

const server = createServer(({ url }, response) => {
  if (url === '/forbidding') response.setHeader('Permissions-Policy', 'serial=(), hid=(), usb=(), bluetooth=()');
  response.setHeader('Content-Type', 'text/html').end('<!doctype html>');
});
const served = (path: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { outputFiles } = await build({ entryPoints: ['test/system/web-page.ts'], bundle: true, write: false });
  script = outputFiles[0].text;
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: ['--enable-features=WebBluetooth'],
  });
}, 60_000);

afterAll(async () => {
  await browser?.close();
  server.close();
});

/** What a function of the page gives, and the errors on its console. */
async function inPage(name: string, argument?: object, url = served('/')) {
  const page = await browser.newPage();
  const errors: string[] = [];
  page.on('pageerror', ({ message }) => errors.push(message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(url);
  await page.addScriptTag({ content: script });
  const result = await page.evaluate(`${name}(${JSON.stringify(argument)})`);
  await page.close();
  return { result, errors };
}

it.each([
  ['Web Serial', 'serial', 'iconhd', 'ring'],
  ['Web Serial to Bluetooth Classic', 'bluetooth', 'petrel', 'native'],
  ['WebHID with numbered reports', 'usbhid', 'eonsteel', 'over-usb'],
  ['WebHID with unnumbered reports', 'usbhid', 'smart', 'over-hid'],
  ['WebUSB', 'usb', 'cobalt', 'plain'],
  ['Web Bluetooth with notifications', 'ble', 'petrel', 'over-ble', GATT.shearwater],
  ['Web Bluetooth with credits', 'ble', 'ostc3', 'over-ble', GATT.telit],
  ['Web Bluetooth with polling', 'ble', 'screen', 'tablet-over-ble', GATT.seac],
  ['Web Bluetooth with characteristics to read', 'ble', 'goa', 'over-ble', GATT.cressi],
] as [string, string, string, string, object?][])(
  'a whole download over %s',
  async (_, kind, family, name, services) => {
    const { model, emulator, data } = sampleDevice(family, name);
    const inNode = await downloadFrom(model, emulator);
    expect(data.length).toBeGreaterThan(1);
    expect(await inPage('downloadFromFake', { name: model.name, kind, dives: data, services })).toEqual({
      errors: [],
      result: {
        data,
        dives: JSON.stringify(inNode.dives.map(({ dive }) => dive)),
        warnings: [],
        isOpen: false,
      },
    });
  },
);

it("Chromium's own APIs are found, but not on a page that is not secure", async () => {
  expect((await inPage('availableKinds')).result).toEqual(['serial', 'bluetooth', 'usbhid', 'usb', 'ble']);
  expect((await inPage('availableKinds', undefined, 'data:text/html,')).result).toEqual([]);
});

it.each([
  ['Puck Pro', 'serial'],
  ['EON Steel', 'usbhid'],
  ['Cobalt', 'usb'],
  ['Teric', 'ble'],
])("a site that forbids Chromium's own chooser for the %s gets no-access", async (name, kind) => {
  const { result } = await inPage('askTheBrowser', { name, kind }, served('/forbidding'));
  expect(result).toMatchObject({ code: 'no-access' });
});
