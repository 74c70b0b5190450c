import fc from 'fast-check';

// Every run tries the same inputs, unless SEED asks for others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20240229), numRuns: 60 });
