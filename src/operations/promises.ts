import { lastValueFrom, mergeMap, tap } from 'rxjs';
import type { DiveEvent } from '../dives/record.js';
import type { DeviceCall } from '../driver/device-call.js';
import type { Model } from '../driver/family.js';
import type { ListedDive } from '../driver/download-request.js';
import type { Transport } from '../streams/wire/link.js';
import { download, type DownloadEvent, type DownloadOptions } from './download.js';

export interface DownloadResult {
  dives: DiveEvent[];
  /** Why the download did not finish, if it did not. The dives that came before it are sound. */
  error?: Error;
}

/**
 * `download` for those who prefer promises. It rejects only if no dive arrived, since a rejection would lose them:
 * check `error` in the result.
 */
export async function downloadDives(
  model: Model,
  transport: Transport,
  options: DownloadOptions & { onEvent?: (event: DownloadEvent) => void } = {},
): Promise<DownloadResult> {
  const dives: DiveEvent[] = [];
  const collect = (event: DownloadEvent): void => {
    if (event.type === 'dive') dives.push(event);
    options.onEvent?.(event);
  };
  try {
    await lastValueFrom(download(model, transport, options).pipe(tap(collect)));
    return { dives };
  } catch (error) {
    if (dives.length === 0) throw error;
    return { dives, error: error as Error };
  }
}

/** The dives that `download` would fetch, newest first. None is fetched. */
export async function listDives(
  model: Model,
  transport: Transport,
  options: Omit<DownloadOptions, 'pick'> = {},
): Promise<ListedDive[]> {
  let listed: ListedDive[] = [];
  const pick = (dives: ListedDive[]): ListedDive[] => {
    listed = dives;
    return [];
  };
  await lastValueFrom(download(model, transport, { ...options, pick }));
  return listed;
}

/** The result of a function of one family, once the port is free. */
export const resultOf = <T>(call: DeviceCall<T>): Promise<T> =>
  lastValueFrom(call.pipe(mergeMap((event) => (event.type === 'result' ? [event.value] : []))));
