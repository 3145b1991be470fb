import { defer, identity, map, pipe, tap, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import {
  answering, confirmed, exchange, followUp, isFilled, NO_BYTES, request, sameBytes, sized, startsWith, type BytesLike,
  type Doubts, type Wire
} from '../../../driver/index.js';
import {
  bleFrame, exactlyAsAnnounced, frameContents, HEADER_SIZE, joinedReports, LABEL, labelBytes, MAX_PAYLOAD, message,
  PAYLOAD_SIZE, reportContents, requestReport, type Label
} from './messages.js';

export const GREETING: Label = { command: 0x0000, magic: 1, sequence: 0 };
const GREETING_PAYLOAD = [0x02, 0x00, 0x2a, 0x00];

/** The device picks the upper half of the magic. The lower half tells a request from an answer. */
export const MAGIC = { request: 5, answer: 10 } as const;
export const magicOf = (session: number, direction: number): number => session * 0x10000 + direction;

interface Call {
  command: number;
  payload?: BytesLike;
  /** The fewest bytes that the answer must have. */
  minAnswer?: number;
  /** It is about whatever the last request opened. */
  isFollowUp?: boolean;
}

/** The numbered requests and answers on one wire. */
export class Conversation {
  readonly wire: Wire;
  #session = 0;
  #sequence = 0;
  /** The reports that have equalled the one before, since a file or directory was opened. */
  #repeats: Uint8Array[] = [];

  constructor(wire: Wire) {
    this.wire = wire;
  }

  /** Starts the numbering, or starts it over. Nothing is known of this answer's label but its sequence number. */
  greet(): Observable<Uint8Array> {
    const opensAnswer = (part: Uint8Array): boolean =>
      part.length >= HEADER_SIZE && LABEL.sequence(part) === GREETING.sequence && PAYLOAD_SIZE(part) <= MAX_PAYLOAD;
    return this.#ask(request, message(GREETING, GREETING_PAYLOAD), opensAnswer).pipe(
      map((answer) => {
        this.#session = LABEL.magic(answer) >>> 16;
        this.#sequence = GREETING.sequence + 1;
        return answer.subarray(HEADER_SIZE);
      }),
      exchange(this.wire, 'Greeting the device'),
    );
  }

  call(step: string, { command, payload = [], minAnswer = 0, isFollowUp }: Call): Observable<Uint8Array> {
    return defer(() => {
      if (!isFollowUp) this.#repeats = [];
      const sequence = this.#sequence++;
      const label = (direction: number): Label => ({ command, magic: magicOf(this.#session, direction), sequence });
      const awaited = labelBytes(label(MAGIC.answer));
      const opensAnswer = (part: Uint8Array): boolean => part.length >= HEADER_SIZE && startsWith(part, awaited);
      return this.#ask(isFollowUp ? followUp : request, message(label(MAGIC.request), payload), opensAnswer);
    }).pipe(
      map((answer) => answer.subarray(HEADER_SIZE)),
      sized(minAnswer, Infinity),
      exchange(this.wire, step),
    );
  }

  /** For a whole file or listing. Reports are not numbered, so a doubled one can stand in for another. Blank ones do repeat. */
  confirmed({ flaw, endsList }: Pick<Doubts, 'flaw' | 'endsList'>): MonoTypeOperatorFunction<Uint8Array> {
    const isDoubled = (): boolean => this.#repeats.some((part) => !isFilled(part, part[0]!));
    return confirmed(this.wire, {
      flaw: (reading) => (isDoubled() ? 'a report equals the one before' : flaw?.(reading)),
      afterFault: () => this.#repeats.length > 0,
      endsList,
    });
  }

  #ask(ask: typeof request, question: Uint8Array, opensAnswer: (part: Uint8Array) => boolean): Observable<Uint8Array> {
    const isBle = this.wire.link.kind === 'ble';
    let last = NO_BYTES;
    const noteRepeat = (part: Uint8Array): void => {
      if (sameBytes(part, last)) this.#repeats.push(part);
      last = part;
    };
    return ask(this.wire, isBle ? bleFrame(question) : requestReport(question)).pipe(
      isBle ? frameContents : reportContents,
      answering(this.wire, opensAnswer),
      isBle ? identity : pipe(tap(noteRepeat), joinedReports),
      exactlyAsAnnounced,
    );
  }
}
