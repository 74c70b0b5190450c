import chalk from 'chalk';
import { render } from 'ink';
import type { InputOptions } from '../io/network/capture.js';
import type { Io } from '../io/stdio.js';
import { isFolder } from '../jobs/folders.js';
import { App } from './components/App.js';
import { Controller } from './controller.js';
import { Terminal } from './terminal/terminal.js';

const CHALK_256_COLOURS = 2;

/** Resolves when the user quits. An input that is no AAC is refused before the screen is taken. */
export async function inspect(
  name: string,
  { frame, mouse }: { frame: number | undefined; mouse: boolean },
  options: InputOptions,
  keyboard: NodeJS.ReadStream,
  io: Io,
): Promise<void> {
  const terminal = new Terminal(io, keyboard, mouse);
  const controller = new Controller(terminal, io.workerUrl, () => ink.unmount());
  if (isFolder(name)) controller.pick(name);
  else await controller.open(name, frame, options);
  // Ink styles text through chalk, which would drop even the cursor's inverse video where CI is set. So Ink always draws
  // in 256 colours, and the canvas takes away what the terminal lacks.
  chalk.level = CHALK_256_COLOURS;
  terminal.enterFullScreen();
  const ink = render(<App controller={controller} />, {
    stdin: keyboard,
    stdout: terminal.canvas as unknown as NodeJS.WriteStream,
    // In this mode Ink writes each picture whole and at once, whatever CI says, which is what the canvas wants.
    debug: true,
    exitOnCtrlC: false,
    patchConsole: false,
    isScreenReaderEnabled: false,
  });
  try {
    await ink.waitUntilExit();
  } finally {
    terminal.restore();
    controller.viewer?.close();
  }
}
