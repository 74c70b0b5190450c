import { Box } from 'ink';
import type { ReactNode } from 'react';
import { KEYMAP } from '../../inspector/keys/keymap.js';
import type { Controller } from '../controller.js';
import { useKeys } from '../hooks/use-keys.js';
import { useSize } from '../hooks/use-size.js';
import { useStream } from '../hooks/use-stream.js';
import { isTooSmall, type Size } from '../layout.js';
import { helpRows } from '../panels/help.js';
import { PICKER_KEYMAP } from '../picker/keymap.js';
import { FilePicker } from './FilePicker.js';
import { Help } from './Help.js';
import { Inspector } from './Inspector.js';
import { TooSmall } from './TooSmall.js';

export function App({ controller }: { controller: Controller }): ReactNode {
  const size = useSize();
  const { viewer, picker } = useStream(controller);
  useKeys(controller.press, controller.point);
  return (
    <Box flexDirection="column" width={size.columns} height={size.rows}>
      <Screen viewer={viewer} picker={picker} size={size} />
    </Box>
  );
}

function Screen({ viewer, picker, size }: Pick<Controller, 'viewer' | 'picker'> & { size: Size }): ReactNode {
  const help = (viewer ?? picker)?.state.help;
  if (isTooSmall(size)) return <TooSmall size={size} />;
  if (help !== undefined)
    return <Help rows={helpRows(viewer ? KEYMAP : PICKER_KEYMAP, size)} top={help} height={size.rows} />;
  if (viewer) return <Inspector state={viewer.state} context={viewer.context} />;
  return picker && <FilePicker folder={picker.folder} entries={picker.choices} state={picker.state} size={size} />;
}
