import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Observable } from 'rxjs';
import type { FeedMessage, FeedName } from '../dashboard/messages.js';
import { onFile } from '../files.js';
import { DiveStreamError } from '../index.js';

export type Feeds = Partial<Record<FeedName, Observable<FeedMessage>>>;

export interface Dashboard {
  url: string;
  close(): void;
}

const LOOPBACK = '127.0.0.1';

/** A browser remembers devices and settings by the port, so it is the same one whenever that is free. */
const USUAL_PORT = 8340;

/** How many milliseconds the pages get to take their last messages. */
const CLOSING_TIME = 500;

const MEDIA_TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

type Route = (response: ServerResponse) => void;

const sending =
  (status: number, type: string, body: string): Route =>
  (response) =>
    response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8`, Allow: 'GET, HEAD' }).end(body);

const refusing = (status: number, reason: string): Route => sending(status, 'text/plain', `${reason}\n`);

const streaming =
  (feed: Observable<FeedMessage>): Route =>
  (response) => {
    response.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' });
    if (response.req.method === 'HEAD') return void response.end();
    const subscription = feed.subscribe({
      next: (message) => response.write(`data: ${JSON.stringify(message)}\n\n`),
      complete: () => response.end(),
    });
    response.on('close', () => subscription.unsubscribe());
  };

/** All that is served is listed beforehand, so no request ever names a path on the disk. */
function routesFor(feeds: Feeds): Map<string, Route> {
  const folder = fileURLToPath(new URL('../dashboard', import.meta.url));
  const text = (name: string): string => readFileSync(join(folder, name), 'utf8');
  return onFile('read the dashboard', folder, () => {
    const html = text('index.html').replace('data-feeds=""', `data-feeds="${Object.keys(feeds).join(' ')}"`);
    const files = readdirSync(folder).map((name): [string, Route] => [
      `/${name}`,
      sending(200, MEDIA_TYPES[extname(name)] ?? 'text/plain', name === 'index.html' ? html : text(name)),
    ]);
    const streams = Object.entries(feeds).map(([name, feed]): [string, Route] => [`/feeds/${name}`, streaming(feed)]);
    return new Map([...files, ...streams, ['/', sending(200, 'text/html', html)]]);
  });
}

/** Another site can point its own name at the loopback address, or send requests there from its pages. */
function isForeign({ headers: { host = '', origin }, socket }: IncomingMessage): boolean {
  const own = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort ?? 0}`));
  const addressed = own.find((url) => url.host === host.toLowerCase());
  return !addressed || (origin !== undefined && origin !== addressed.origin);
}

function routeFor(request: IncomingMessage, routes: Map<string, Route>): Route {
  if (isForeign(request)) return refusing(403, 'The dashboard answers only its own page, at its own address.');
  if (request.method !== 'GET' && request.method !== 'HEAD') return refusing(405, 'The dashboard is read-only.');
  return routes.get(request.url!.split('?')[0]!) ?? refusing(404, 'There is no such page.');
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), 'listening');
  } catch (cause) {
    if (port === undefined) return listen(server, 0);
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === 'EADDRINUSE' ? 'it is in use' : message;
    throw new DiveStreamError('no-access', `Cannot serve on port ${port}: ${reason}`, {
      hint: 'Without --port, a free one is taken.',
      cause,
    });
  }
}

/** Serves the dashboard's files and the feeds, to this computer alone. */
export async function serveDashboard(feeds: Feeds, port?: number): Promise<Dashboard> {
  const routes = routesFor(feeds);
  const server = createServer((request, response) => routeFor(request, routes)(response));
  await listen(server, port);
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close() {
      server.close();
      setTimeout(() => server.closeAllConnections(), CLOSING_TIME).unref();
    },
  };
}
