/** Ends a run with the reasons for its skipped tests, since a bare count would not say what to install. */
export class SkipReporter {
  onTestRunEnd(modules) {
    const counts = new Map();
    for (const test of modules.flatMap(({ children }) => [...children.allTests('skipped')])) {
      const { note } = test.result();
      if (note) counts.set(note, (counts.get(note) ?? 0) + 1);
    }
    for (const [note, count] of counts) console.log(`Skipped ${count} ${count === 1 ? 'test' : 'tests'}: ${note}`);
  }
}
