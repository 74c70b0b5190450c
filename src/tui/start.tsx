import { render } from 'ink';
import { keepInput } from '../io/kept-input.js';
import { App } from './components/App.js';
import { Controller } from './controller.js';
import { OpenStream } from './model/open-stream.js';
import { Terminal } from './terminal/terminal.js';

/** Resolves when the user quits. An input that is no AAC is refused before the screen is taken. */
export async function inspect(name: string, keyboard: NodeJS.ReadStream): Promise<void> {
  const stream = await OpenStream.open(name, keepInput(name));
  const terminal = new Terminal(keyboard);
  const controller = new Controller(stream, terminal, () => ink.unmount());
  terminal.borrow();
  const ink = render(<App controller={controller} />, {
    stdin: keyboard,
    stdout: terminal.canvas as unknown as NodeJS.WriteStream,
    // In this mode Ink writes each picture whole and at once, whatever CI says, which is what the canvas wants.
    debug: true,
    exitOnCtrlC: false,
    patchConsole: false,
  });
  process.stdout.on('resize', () => {
    terminal.canvas.forget();
    controller.changed();
  });
  void stream.indexRest();
  try {
    await ink.waitUntilExit();
  } finally {
    terminal.giveBack();
    stream.close();
  }
}
