import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { toHex } from '../../src/streams/index.js';
import type { Emulator, Fault } from '../../src/testing/index.js';

export const COMMAND = fileURLToPath(new URL('../../dist/cli.cjs', import.meta.url));

export async function resultOf(child: ChildProcess) {
  const [out, err]: Buffer[][] = [[], []];
  child.stdout!.on('data', (chunk) => out.push(chunk));
  child.stderr!.on('data', (chunk) => err.push(chunk));
  onTestFinished(() => void child.kill('SIGKILL'));
  const [status] = await once(child, 'close');
  return {
    status,
    bytes: Buffer.concat(out),
    stdout: Buffer.concat(out).toString(),
    stderr: Buffer.concat(err).toString(),
  };
}

export const start = (...args: string[]) =>
  spawn(process.execPath, [COMMAND, ...args], { env: { ...process.env, TZ: 'UTC' } });

/** Runs the built command. */
export const run = (...args: string[]) => resultOf(start(...args));

export interface Line {
  write(data: Uint8Array): unknown;
  drop(): unknown;
}

/** Lets an emulator answer on a real connection. `heard` has all that it was sent, in hexadecimal. */
export function responder(emulator: Emulator, fault: Fault = (data) => [{ data }]) {
  let answers = 0;
  const state = {
    heard: '',
    attach(line: Line) {
      const port = emulator.connect((answer) => {
        for (const delivery of fault(answer, answers++)) {
          if (delivery === 'disconnect') line.drop();
          else if (delivery.delay) setTimeout(() => line.write(delivery.data), delivery.delay);
          else line.write(delivery.data);
        }
      });
      let lastHeard = 0;
      return (chunk: Uint8Array) => {
        // As on the virtual link, a device does not wait for ever for the rest of a command.
        if (Date.now() - lastHeard > 900) port.giveUp();
        lastHeard = Date.now();
        state.heard += toHex(chunk);
        port.receive(chunk);
      };
    },
  };
  return state;
}

/** An emulator behind a bridge on loopback. */
export async function bridge(emulator: Emulator, fault?: Fault) {
  const device = responder(emulator, fault);
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('data', device.attach({ write: (data) => socket.write(data), drop: () => socket.end() }));
    socket.on('error', () => undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address() as AddressInfo;
  return { device, port, address: `tcp://127.0.0.1:${port}`, server };
}
