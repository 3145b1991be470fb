/** The JavaScript of phones may have no `at`. */
export const lastOf = <T>(items: ArrayLike<T>): T | undefined => items[items.length - 1];
