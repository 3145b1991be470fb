import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { demoDevice, faultsAt, mishaps } from '../../src/testing/index.js';
import { bridge, responder, run } from '../support/command.js';
import { serving } from '../support/dashboard.js';
import { fillLogbook } from '../support/large-logbook.js';
import { describeRealData, judge, realPath, scratch } from '../support/real-data.js';

const STATIC_PAGE = pathToFileURL('dist/dashboard/index.html').href;

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
}, 60_000);
afterAll(() => browser.close());

/** The test fails if the page logs an error. */
async function open(url = STATIC_PAGE, options: BrowserContextOptions = {}, beforehand?: () => void) {
  const page = await browser.newPage({ locale: 'en-GB', ...options });
  const errors: string[] = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', ({ message }) => errors.push(message));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  page.setDefaultTimeout(40_000);
  if (beforehand) await page.addInitScript(beforehand);
  await page.goto(url);
  return page;
}

const press = (page: Page, name: string) => page.getByRole('button', { name }).first().click();
const card = (page: Page, phase: string) => page.locator(`.card[data-phase=${phase}]`);
const listing = (page: Page, count: string) => page.getByRole('heading', { name: count, exact: true }).waitFor();
const fact = (page: Page, within: string, label: string) =>
  page.locator(`${within} dt:text-is("${label}") + dd`).innerText();

async function drop(page: Page, name: string, content: string) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], fileName));
      return transfer;
    },
    [name, content],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

async function saved(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return download.path();
}

it('downloads from the emulator beside one that is cancelled, shows a profile, and exports', async () => {
  const page = await open((await serving('dashboard', '--port', '0')).url);
  // The page's time stands still, so that the cancel comes half-way on any machine.
  await page.clock.pauseAt(Date.now() + 60_000);
  await press(page, 'Start the emulator');
  await press(page, 'Start the emulator');
  await page.clock.runFor(2000);
  await page.locator('#dive-0').waitFor();
  await press(page, 'Cancel');
  await page.clock.resume();
  await card(page, 'cancelled').waitFor();
  expect(readFileSync(await saved(page, 'Save the trace'), 'utf8')).toContain('Stopped by the caller');
  await card(page, 'done').waitFor();
  await listing(page, '7 dives');

  await page.getByRole('listbox').press('End');
  expect(await page.locator('#profile-title').innerText()).toBe('13 Oct 2025, 09:12');
  await page.locator('#charts').press('Home');
  expect([await fact(page, '#read-out', 'Depth'), await fact(page, '#read-out', 'Gas')]).toEqual(['2.6 m', 'Air']);
  expect(await page.locator('#tissues i').count()).toBe(16);
  expect(await page.locator('#computed').innerText()).toMatch(/computed[^]*GF 40\/85[^]*not validated/);
  await page.getByLabel('Units').selectOption('imperial');
  await page.locator('.u-over').first().hover();
  expect(await fact(page, '#read-out', 'Depth')).toMatch(/^3\d\.\d ft$/);

  for (const [format, perDive] of Object.entries({
    uddf: /<dive /g,
    ssrf: /<dive /g,
    xml: /<dive>/g,
    json: /"record"/g,
  })) {
    await page.getByLabel('Export format').selectOption(format);
    expect(readFileSync(await saved(page, 'Export'), 'utf8').match(perDive)).toHaveLength(7);
  }
  await page.getByLabel('Export format').selectOption('ssrf');
  expect(readFileSync(await saved(page, 'Export'), 'utf8')).toContain(
    '<divecomputer model="Shearwater Petrel 2" deviceid=',
  );
});

it('recovers from an injected fault, marks it, and saves a trace that replays', async () => {
  const page = await open();
  await page.getByLabel('Inject faults').check();
  await press(page, 'Start the emulator');
  await page.getByLabel('Only trouble').check();
  await page.locator('#wire .time-out').first().waitFor();
  await page.locator('#wire .retry').first().waitFor();
  await page.getByLabel('Inject faults').uncheck();
  await card(page, 'done').waitFor();
  await listing(page, '7 dives');
  expect(Number(await fact(page, '.card', 'Retries'))).toBeGreaterThan(0);
  const { stdout } = await run('replay', '--strict', '-f', 'json', await saved(page, 'Save the trace'));
  expect(JSON.parse(stdout).dives).toHaveLength(7);
});

it('shows a download of the command while it runs', async () => {
  const { model, emulator } = demoDevice();
  const { address } = await bridge(emulator, faultsAt({ 60: mishaps.late(8000) }));
  const { url, stop } = await serving('-d', model.name, 'download', '--dashboard', '--timeout', '20000', address);
  const page = await open(url);
  await card(page, 'transferring').waitFor();
  await page.locator('#dives [role=option]').first().waitFor();
  await card(page, 'done').waitFor();
  await listing(page, '7 dives');
  expect(await page.locator('#wire .read').count()).toBeGreaterThan(0);
  expect(await stop()).toMatchObject({ status: 0, stderr: expect.stringContaining('Downloaded 7 dives.') });
});

it('connects to the port that the user picks, and guards its dives until they are exported', async () => {
  const { model, emulator } = demoDevice();
  const page = await open(STATIC_PAGE, {}, () => {
    const done = async () => undefined;
    const port = Object.assign(new EventTarget(), { open: done, close: done, setSignals: done, getInfo: () => ({}) });
    // A real port offers a new stream whenever the last has been ended.
    const start = (queue) => void (window['answer'] = (bytes) => queue.enqueue(Uint8Array.from(bytes)));
    Object.defineProperties(port, {
      readable: { get: () => new ReadableStream({ start }) },
      writable: { get: () => new WritableStream({ write: (bytes) => window['hear']([...bytes]) }) },
    });
    navigator['serial'].requestPort = async () => port;
  });
  const hear = responder(emulator).attach({
    write: (data) => page.evaluate((bytes) => window['answer'](bytes), [...data]),
    drop: () => undefined,
  });
  await page.exposeFunction('hear', (bytes) => hear(Uint8Array.from(bytes)));
  const mayLeave = () => page.evaluate(() => dispatchEvent(new Event('beforeunload', { cancelable: true })));

  await page.getByLabel('Dive computer').selectOption(model.name);
  await page.getByLabel('Connection').selectOption('serial');
  await press(page, 'Connect');
  await card(page, 'done').waitFor();
  await listing(page, '7 dives');
  expect(await mayLeave()).toBe(false);
  await saved(page, 'Export');
  expect(await mayLeave()).toBe(true);
});

it('says that a file is no log, keeps its name as text, and goes on', async () => {
  const page = await open(STATIC_PAGE, { viewport: { width: 360, height: 740 } });
  const log = readFileSync('fixtures/iconhd/ring.log', 'utf8');
  await drop(page, '<i>holiday.txt', 'Dear all');
  expect(await page.locator('.notice p').innerText()).toMatch(/^<i>holiday.txt: This is not a log/);
  await drop(page, 'nameless.log', log.replace(/.*Opening the device.*/, ''));
  await page.getByText('Choose its device').waitFor();
  await drop(page, 'cut.log', log.slice(0, log.length / 2));
  await card(page, 'failed').waitFor();
  await drop(page, '<i>ring.log', log);
  await card(page, 'done').getByText('Replay of <i>ring.log').waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

it('says what a browser without the device APIs can do instead', async () => {
  const page = await open(STATIC_PAGE, {}, () => {
    for (const name of ['serial', 'hid', 'usb', 'bluetooth']) delete Navigator.prototype[name];
  });
  await page.getByLabel('Dive computer').selectOption('Mares Puck Pro');
  expect(await page.locator('#obstacle').innerText()).toContain('divestream download --dashboard');
  expect(await page.getByRole('button', { name: 'Connect' }).isDisabled()).toBe(true);
});

it('opens a logbook of 2,000 dives, and draws only the rows in sight', async () => {
  const path = scratch();
  await fillLogbook(path(), 2000);
  const page = await open((await serving('dashboard', '--port', '0', path())).url);
  await listing(page, '2,000 dives');
  await page.getByRole('listbox').press('End');
  expect(await page.locator('#dives [aria-selected=true]').getAttribute('aria-posinset')).toBe('2000');
  expect(await page.locator('#dives [role=option]').count()).toBeLessThan(40);
});

describeRealData('the dashboard', () => {
  it('replays the real Puck Pro log that is dropped on it', async () => {
    const log = realPath('traces/iconhd/puck-pro-serial-41-dives.log');
    const page = await open(STATIC_PAGE, { timezoneId: 'UTC' });
    await page.getByLabel('Replay speed').selectOption('100');
    await drop(page, 'puck.log', readFileSync(log, 'utf8'));
    await card(page, 'done').waitFor();
    await listing(page, '41 dives');
    expect(await page.locator('#wire .rows > div').count()).toBeLessThan(40);
    await page.getByLabel('Export format').selectOption('xml');
    const expected = scratch()('expected.xml');
    writeFileSync(expected, gunzipSync(readFileSync(log.replace(/log$/, 'xml.gz'))));
    expect(judge(expected, await saved(page, 'Export'))).toBe('same');
  });
});
