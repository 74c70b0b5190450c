import fc from 'fast-check';

// Every run tries the same inputs, unless SEED asks for others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20240229), numRuns: 60 });

/** Returns how many cases a long campaign tries, which is few unless `npm run test:full` runs it. */
export const campaign = (quick, full) => (import.meta.env.MODE === 'full' ? full : quick);
