import { useInput } from 'ink';
import { useCallback, useState } from 'react';
import { InputDecoder, type MouseEvent } from '../terminal/input-decoder.js';

/** Calls `onKey` with the name of each key that is pressed, and `onMouse` for each click and turn of the wheel. */
export function useKeys(onKey: (name: string) => void, onMouse: (event: MouseEvent) => void): void {
  const [decoder] = useState(() => new InputDecoder());
  useInput(
    useCallback(
      (input, key) => {
        for (const event of decoder.decode(input, key)) {
          if (typeof event === 'string') onKey(event);
          else onMouse(event);
        }
      },
      [decoder, onKey, onMouse],
    ),
  );
}
