import {
  formatError, fromAscii, isFilled, preview, startsWith, u16le, u32le, u8, type Draft
} from '../../../driver/index.js';
import { describe, printable, textIn, type Descriptor, type Handler } from './descriptors.js';

const SIGNATURE = fromAscii('SBEM');
const FIRST_ENTRY = 8;
/** The id of an entry that defines another id. */
const DEFINITION = 0;
/** In place of an id or a size: a wider one follows. */
const WIDE = 0xff;

interface Member {
  size: number | undefined;
  handle: Handler | undefined;
}

/** How the entries of one id are read. All that depends on text is settled here, once, and not for each sample. */
interface Layout {
  name: string;
  members: Member[];
  isGroup: boolean;
}

const line = (tag: string): RegExp => new RegExp(`^<${tag}>(.*)`, 'm');
const LINES = { path: line('PTH'), format: line('FRM'), group: line('GRP') };

/** What stands for a group's member that the file has not defined. It ends the reading of the entry. */
const UNDEFINED_MEMBER: Member = { size: Infinity, handle: undefined };

/** Reads Suunto's self-describing container, and gives each value to the handler for its field. */
export class SbemReader {
  readonly #layouts = new Map<number, Layout>();
  readonly #file: Uint8Array;
  readonly #draft: Draft;
  readonly #handlerFor: (descriptor: Descriptor) => Handler | undefined;

  constructor(file: Uint8Array, draft: Draft, handlerFor: (descriptor: Descriptor) => Handler | undefined) {
    if (!startsWith(file, SIGNATURE)) throw formatError(`Its file opens with ${preview(file)} instead of "SBEM"`);
    this.#file = file;
    this.#draft = draft;
    this.#handlerFor = handlerFor;
  }

  /** Throws `data-format` where the entries break off, having handled all before. */
  read(): void {
    const file = this.#file;
    for (let at = FIRST_ENTRY; at < file.length;) {
      const start = at;
      let id = file[at++]!;
      if (id === DEFINITION && isFilled(file, 0, at)) return;
      if (id === WIDE) id = u16le(file, (at += 2) - 2);
      let size = u8(file, at++);
      if (size === WIDE) size = u32le(file, (at += 4) - 4);
      if (at + size > file.length) throw formatError(`Its file ends inside the entry at offset ${start}`);

      if (id === DEFINITION) this.#define(at, size);
      else this.#readEntry(id, at, at + size);
      at += size;
    }
  }

  #define(at: number, size: number): void {
    const text = textIn(this.#file, at + 2, size - 2);
    const path = LINES.path.exec(text)?.[1];
    const group = LINES.group.exec(text)?.[1];
    if (!text.startsWith('<')) throw formatError(`Its file has a malformed definition at offset ${at}`);
    const id = u16le(this.#file, at);

    if (group !== undefined) {
      const members = group.split(',').map((member) => {
        const layout = this.#layouts.get(parseInt(member, 10));
        return layout && !layout.isGroup ? layout.members[0]! : UNDEFINED_MEMBER;
      });
      this.#layouts.set(id, { name: `the group ${id}`, members, isGroup: true });
    } else if (path === undefined) this.#layouts.delete(id);
    else {
      const descriptor = describe(path, LINES.format.exec(text)?.[1] ?? '');
      const members = [{ size: descriptor.size, handle: this.#handlerFor(descriptor) }];
      this.#layouts.set(id, { name: descriptor.path, members, isGroup: false });
    }
  }

  #readEntry(id: number, start: number, end: number): void {
    const layout = this.#layouts.get(id);
    if (!layout) return this.#draft.warn(`Entries with the undefined id ${id} were passed over`);
    let at = start;
    for (const member of layout.members) {
      // Text fills its entry, and has at least its closing zero.
      const size = member.size ?? Math.max(1, end - at);
      if ((at += size) > end) break;
      member.handle?.(this.#file, at - size, size);
    }
    if (at !== end) this.#draft.warn(`An entry of ${printable(layout.name)} does not fit its definition`);
  }
}
