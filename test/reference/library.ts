import koffi from 'koffi';

const path = process.env.LIBDIVECOMPUTER;
if (!path) throw new Error('Set LIBDIVECOMPUTER to the path of the reference shared library.');
const library = koffi.load(path);

export const STATUS = { success: 0, unsupported: -1, io: -6, timeout: -7 };

/** Calls a function of the reference. Pointers are addresses or buffers, and all that is used here returns a number. */
export const declare = (prototype: string) => library.func(prototype);

export function check(what: string, status: number) {
  if (status !== STATUS.success) throw new Error(`The reference failed at ${what} with status ${status}`);
}

/** Calls a function that makes an object, and gives its address. */
export function create(what: string, make: (result: BigUint64Array) => number) {
  const result = new BigUint64Array(1);
  check(what, make(result));
  return result[0];
}

export const copyFrom = (address: bigint, size: number) =>
  size === 0 ? new Uint8Array(0) : Uint8Array.from(koffi.decode(address, 'uint8_t', size));

export const viewOf = (address: bigint, size: number) => new DataView(copyFrom(address, size).buffer);

export const copyTo = (address: bigint, data: Uint8Array) => {
  if (data.length > 0) koffi.encode(address, 'uint8_t', data, data.length);
};

export const setSize = (address: bigint, size: number) => koffi.encode(address, 'size_t', size);

/** Holds callbacks for as long as the reference may call them. */
export class Callbacks implements Disposable {
  readonly #addresses: bigint[] = [];

  add(result: string, parameters: string[], callback: (...values: any[]) => unknown) {
    const address = koffi.register(callback, koffi.pointer(koffi.proto(result, parameters)));
    this.#addresses.push(address);
    return address;
  }

  [Symbol.dispose]() {
    for (const address of this.#addresses) koffi.unregister(address);
  }
}
