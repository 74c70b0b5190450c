import { Box, useInput } from 'ink';
import { type ReactNode, useSyncExternalStore } from 'react';
import type { Controller } from '../controller.js';
import { useSize } from '../hooks/use-size.js';
import { helpRows } from '../keys/binding.js';
import { KEYMAP } from '../keys/keymap.js';
import { isTooSmall } from '../layout.js';
import { PICKER_KEYMAP } from '../picker/keymap.js';
import { pickerRows } from '../picker/rows.js';
import { keyNames } from '../terminal/key-names.js';
import { Help } from './Help.js';
import { Inspector } from './Inspector.js';
import { Rows } from './Rows.js';
import { TooSmall } from './TooSmall.js';

export function App({ controller }: { controller: Controller }): ReactNode {
  useSyncExternalStore(controller.subscribe, controller.version);
  useSize();
  useInput((input, key) => {
    for (const name of keyNames(input, key)) controller.press(name);
  });
  return <Box flexDirection="column">{screenOf(controller)}</Box>;
}

function screenOf({ size, viewer, picker }: Controller): ReactNode {
  const help = (viewer ?? picker)?.state.help;
  if (isTooSmall(size)) return <TooSmall size={size} />;
  if (help !== undefined)
    return <Help rows={viewer ? helpRows(KEYMAP) : helpRows(PICKER_KEYMAP)} top={help} size={size} />;
  if (viewer) return <Inspector state={viewer.state} context={viewer.context} />;
  return picker && <Rows rows={pickerRows(picker, size)} />;
}
