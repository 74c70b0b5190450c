import { Box, useInput } from 'ink';
import { type ReactNode, useSyncExternalStore } from 'react';
import type { Controller } from '../controller.js';
import { helpRows } from '../keys/binding.js';
import { KEYMAP } from '../keys/keymap.js';
import { isTooSmall } from '../layout.js';
import { keyNames } from '../terminal/key-names.js';
import { Help } from './Help.js';
import { Inspector } from './Inspector.js';
import { TooSmall } from './TooSmall.js';

export function App({ controller }: { controller: Controller }): ReactNode {
  useSyncExternalStore(controller.subscribe, controller.version);
  useInput((input, key) => {
    for (const name of keyNames(input, key)) controller.press(name);
  });
  return (
    <Box flexDirection="column" width={controller.size.columns + 1}>
      {screenOf(controller)}
    </Box>
  );
}

function screenOf({ size, state, world }: Controller): ReactNode {
  if (isTooSmall(size)) return <TooSmall size={size} />;
  if (state.help !== undefined) return <Help rows={helpRows(KEYMAP)} top={state.help} size={size} />;
  return <Inspector state={state} world={world} />;
}
