/** A reader yields this where it needs no bytes, and has worked for a while. */
export const PAUSE: Promise<void> = Promise.resolve();
