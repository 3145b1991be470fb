import { readSync, writeSync } from 'node:fs';
import type { SerialHandle } from './binding.js';

/** What serialport's handles have besides, on Linux and macOS. */
interface UnixHandle extends SerialHandle {
  /** It is null once the port is closed. */
  fd: number | null;
  poller: { once(event: 'readable', listener: (error?: Error | null) => void): unknown };
}

export const isUnix = (port: SerialHandle): port is UnixHandle => 'fd' in port && 'poller' in port;

// serialport sends each read and write through Node's thread pool, which delays every exchange. Its descriptor never
// blocks, so these use it directly.

/** The bytes that moved, or nothing if the port is not ready. */
function moved({ fd }: UnixHandle, move: (fd: number) => number): number | undefined {
  if (fd === null) throw new Error('the port is closed');
  try {
    return move(fd);
  } catch (error) {
    if (['EAGAIN', 'EINTR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

const readable = ({ poller }: UnixHandle): Promise<void> =>
  new Promise((resolve, reject) => poller.once('readable', (error) => (error ? reject(error) : resolve())));

export async function readPort(port: SerialHandle, buffer: Buffer): Promise<number> {
  if (!isUnix(port)) return (await port.read(buffer, 0, buffer.length)).bytesRead;
  let size: number | undefined;
  while (size === undefined) {
    await readable(port);
    size = moved(port, (fd) => readSync(fd, buffer));
  }
  // An unplugged port reads as empty for ever, where a quiet one is not ready.
  if (size === 0) throw new Error('the port has hung up');
  return size;
}

export async function writePort(port: SerialHandle, data: Uint8Array): Promise<void> {
  const written = (isUnix(port) && moved(port, (fd) => writeSync(fd, data))) || 0;
  if (written < data.length) await port.write(Buffer.from(data.subarray(written)));
}
