import { catchError, endWith, map, of, scan, startWith, timestamp } from 'rxjs';
import type { OperatorFunction, Timestamp, TimestampProvider } from 'rxjs';
import type { DiveEvent } from '../dives/record.js';
import { lastOf } from '../streams/bytes/last-of.js';
import { DiveStreamError, messageOf } from '../streams/errors.js';
import type { ClockPair, DeviceEvent, DeviceInfo, MemoryEvent, WarningEvent } from '../streams/events.js';

/** While `waiting`, the user must start the transfer on the device. The last three are final. */
export type ViewPhase = 'connecting' | 'waiting' | 'transferring' | 'done' | 'cancelled' | 'failed';

/** All that a screen shows of an operation. A state is never changed, and shares with the last what stayed the same. */
export interface ViewState<DiveItem = DiveEvent> {
  readonly phase: ViewPhase;
  /** From 0 to 1. It never falls. */
  readonly fraction: number;
  /** How much `fraction` has lately grown in a second. Absent until it can be told, and at the end. */
  readonly rate?: number;
  /** In seconds, at that rate. */
  readonly timeLeft?: number;
  readonly device?: DeviceInfo;
  readonly clock?: ClockPair;
  /** In the order in which they came. */
  readonly dives: readonly DiveItem[];
  readonly warnings: readonly WarningEvent[];
  /** Why it `failed`, or was `cancelled`. */
  readonly error?: DiveStreamError;
}

export interface ViewStateOptions {
  /** Times the progress. The default is real time. */
  scheduler?: TimestampProvider;
}

/** In milliseconds: how far back the rate looks, how far apart its marks are, and the least that it goes by. */
const [RATE_WINDOW, MARK_SPACING, SHORTEST_SPAN] = [10_000, 250, 500];

type Ending = { type: 'end'; error?: DiveStreamError };
type Mark = Timestamp<number>;

/** A change to the state, and with `marks` to the recent fractions from which the rate comes. */
type Change<DiveItem> = Partial<ViewState<DiveItem>> & { marks?: Mark[] };

const NO_ESTIMATE = { rate: undefined, timeLeft: undefined, marks: [] };

function progressed(marks: Mark[], now: Mark): Change<never> {
  // The last mark before the window stays, for devices that report more seldom than that.
  const stale = marks.map((mark) => now.timestamp - mark.timestamp >= RATE_WINDOW).lastIndexOf(true);
  const recent = marks.slice(Math.max(0, stale));
  const [first = now] = recent;
  const span = now.timestamp - first.timestamp;
  const rate = span >= SHORTEST_SPAN ? ((now.value - first.value) * 1000) / span : undefined;
  const isMarkDue = now.timestamp - (lastOf(recent)?.timestamp ?? -Infinity) >= MARK_SPACING;
  return {
    phase: 'transferring',
    fraction: now.value,
    rate,
    timeLeft: rate ? (1 - now.value) / rate : undefined,
    marks: isMarkDue ? [...recent, now] : recent,
  };
}

function ended({ error }: Ending): Change<never> {
  if (!error) return { ...NO_ESTIMATE, phase: 'done', fraction: 1 };
  return { ...NO_ESTIMATE, phase: error.code === 'cancelled' ? 'cancelled' : 'failed', error };
}

function changeFor<DiveItem extends { type: 'dive' }>(
  { fraction, dives, warnings }: ViewState<DiveItem>,
  marks: Mark[],
  { value: event, timestamp }: Timestamp<DeviceEvent | MemoryEvent | DiveItem | Ending>,
): Change<DiveItem> {
  switch (event.type) {
    case 'waiting':
      return { ...NO_ESTIMATE, phase: 'waiting' };
    case 'progress':
      // Progress of nothing comes before the device has answered.
      return event.current > 0
        ? progressed(marks, { value: Math.max(fraction, event.current / event.maximum), timestamp })
        : {};
    case 'devinfo':
      return { phase: 'transferring', device: { model: event.model, firmware: event.firmware, serial: event.serial } };
    case 'clock':
      return { clock: { deviceTime: event.deviceTime, hostTime: event.hostTime } };
    case 'dive':
      return { phase: 'transferring', dives: [...dives, event] };
    case 'warning':
      return { warnings: [...warnings, event] };
    case 'end':
      return ended(event);
    default:
      return {};
  }
}

const asDiveStreamError = (cause: unknown): DiveStreamError =>
  cause instanceof DiveStreamError ? cause : new DiveStreamError('io', messageOf(cause), { cause });

/**
 * Folds the events of an operation into what a screen shows. It emits at once, then for each event, and never fails:
 * a failure is the last state, which still has the dives so far.
 *
 * ```ts
 * download(model, transport).pipe(viewState()).subscribe(render);
 * ```
 */
export function viewState<DiveItem extends { type: 'dive' } = DiveEvent>({
  scheduler,
}: ViewStateOptions = {}): OperatorFunction<DeviceEvent | MemoryEvent | DiveItem, ViewState<DiveItem>> {
  const first: ViewState<DiveItem> = { phase: 'connecting', fraction: 0, dives: [], warnings: [] };
  return (events) =>
    events.pipe(
      endWith<DeviceEvent | MemoryEvent | DiveItem, [Ending]>({ type: 'end' }),
      catchError((error: unknown) => of<Ending>({ type: 'end', error: asDiveStreamError(error) })),
      timestamp(scheduler),
      scan(
        (last, event) => {
          const { marks = last.marks, ...change } = changeFor(last.state, last.marks, event);
          return { state: { ...last.state, ...change }, marks };
        },
        { state: first, marks: [] as Mark[] },
      ),
      map(({ state }) => state),
      startWith(first),
    );
}
