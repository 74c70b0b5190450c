import { useStdout } from 'ink';
import { useEffect, useState } from 'react';
import { type Size, sizeOf } from '../layout.js';

/** Returns the size of the terminal, and draws the component again when it changes. */
export function useSize(): Size {
  const { stdout } = useStdout();
  const [size, setSize] = useState(() => sizeOf(stdout));
  useEffect(() => {
    const update = (): void => setSize(sizeOf(stdout));
    stdout.on('resize', update);
    return () => {
      stdout.off('resize', update);
    };
  }, [stdout]);
  return size;
}
