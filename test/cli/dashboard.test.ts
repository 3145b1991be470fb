import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request, type RequestOptions } from 'node:http';
import { expect, it } from 'vitest';
import { run } from '../support/command.js';
import { serving } from '../support/dashboard.js';
import { scratch } from '../support/real-data.js';

async function statusOf(url: string, options: RequestOptions) {
  const [response] = await once(request(url, { ...options, agent: false }).end(), 'response');
  return response.resume().statusCode;
}

const feed = async (url: string, name: string) =>
  [...(await (await fetch(`${url}feeds/${name}`)).text()).matchAll(/^data: (.*)$/gm)].map(([, json]) =>
    JSON.parse(json),
  );

it('serves its own files to its own page, and nothing else', async () => {
  const path = scratch();
  writeFileSync(path('damaged.json'), '{');
  const { url, stop } = await serving('dashboard', '--port', '0', path());
  const { hostname, port, origin } = new URL(url);
  const cases: [RequestOptions, number][] = [
    [{}, 200],
    [{ method: 'HEAD', path: '/feeds/logbook' }, 200],
    [{ path: '/index.html?a', headers: { origin } }, 200],
    [{ headers: { host: `localhost:${port}` } }, 200],
    [{ headers: { host: `other.example:${port}` } }, 403],
    [{ path: '/feeds/logbook', headers: { origin: 'http://other.example' } }, 403],
    [{ headers: { origin: 'null' } }, 403],
    [{ method: 'POST' }, 405],
    [{ path: '/../cli.js' }, 404],
    [{ path: '/%2e%2e/cli.js' }, 404],
    [{ path: '/feeds/download' }, 404],
  ];
  expect(hostname).toBe('127.0.0.1');
  expect(await Promise.all(cases.map(async ([options]) => [options, await statusOf(url, options)]))).toEqual(cases);
  expect(await feed(url, 'logbook')).toMatchObject([
    { type: 'begin' },
    { event: { code: 'logbook' } },
    { type: 'end' },
  ]);
  expect(await run('dashboard', '--port', port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in use'),
  });
  expect(await stop()).toMatchObject({ status: 0, stdout: `${url}\n` });
});

it('names a logbook that is not there', async () => {
  expect(await run('dashboard', '--port', '0', scratch()('absent'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('absent'),
  });
});

it('replay --dashboard gives a late page all of it, and writes its output as ever', async () => {
  const { url, stop } = await serving('replay', '--dashboard', '-f', 'json', 'fixtures/iconhd/ring.log');
  const messages = await feed(url, 'download');
  const { status, stdout } = await stop();
  const records = JSON.parse(stdout).dives.map(({ record }) => record);
  expect([status, records.length > 0, messages.at(-1)]).toEqual([0, true, { type: 'end' }]);
  expect(messages.flatMap(({ record }) => record ?? [])).toEqual(records);
  expect(messages).toContainEqual({ type: 'line', line: expect.stringContaining('Write: size=2, data=C267') });
});
