import { once } from 'node:events';
import { expect, it } from 'vitest';
import { download } from '../../../src/index.js';
import { tcp } from '../../../src/node.js';
import { faultsAt, mishaps } from '../../../src/testing/index.js';
import { bridge } from '../../support/command.js';
import { sampleDevice } from '../../support/kits.js';
import { outcomeOf } from '../../support/running.js';

const { model, emulator, data } = sampleDevice('iconhd', 'ring');

it('downloads through a bridge', async () => {
  const { port } = await bridge(emulator);
  expect(await outcomeOf(download(model, tcp('127.0.0.1', port)))).toMatchObject({ data, error: undefined });
});

it('notices a bridge that hangs up', async () => {
  const { port } = await bridge(emulator, faultsAt({ 10: mishaps.disconnect() }));
  expect(await outcomeOf(download(model, tcp('127.0.0.1', port)))).toMatchObject({
    data: data.slice(0, 1),
    error: { code: 'io' },
  });
});

it('explains a bridge that is not running', async () => {
  const { port, server } = await bridge(emulator);
  await once(server.close(), 'close');
  expect((await outcomeOf(download(model, tcp('127.0.0.1', port)))).error).toMatchObject({
    code: 'no-device',
    hint: expect.any(String),
  });
});
