// A real pseudo-terminal, with an emulator that says what is on its screen.
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';

export function openTerminal(file, args, { columns = 80, rows = 24, cwd, env, name = 'xterm-256color' } = {}) {
  const screen = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const child = pty.spawn(file, args, {
    cols: columns,
    rows,
    cwd,
    name,
    env: { ...process.env, NO_COLOR: '', LC_ALL: 'C.UTF-8', ...env },
  });
  let received = '';
  let isSettled = true;
  let onChange = () => {};
  child.onData((data) => {
    received += data;
    const isHalfDrawn = received.lastIndexOf('\x1b[?2026h') > received.lastIndexOf('\x1b[?2026l');
    screen.write(data, () => {
      isSettled = !isHalfDrawn;
      onChange();
    });
  });
  const lines = () => {
    const buffer = screen.buffer.active;
    return Array.from({ length: screen.rows }, (_, row) => buffer.getLine(buffer.baseY + row).translateToString(true));
  };
  const text = () => lines().join('\n');
  return {
    child,
    screen,
    lines,
    text,
    received: () => received,
    exited: new Promise((resolve) => child.onExit(({ exitCode }) => screen.write('', () => resolve(exitCode)))),
    type: (keys) => child.write(keys),
    resize(width, height) {
      screen.resize(width, height);
      child.resize(width, height);
    },
    /** Resolves once the screen shows the text or pattern. */
    shows: (wanted) =>
      new Promise((resolve, reject) => {
        const timer = setTimeout(() => reject(new Error(`${wanted} is not on the screen:\n${text()}`)), 20_000);
        onChange = () => {
          if (!isSettled) return;
          if (typeof wanted === 'string' ? !text().includes(wanted) : !wanted.test(text())) return;
          clearTimeout(timer);
          resolve(text());
        };
        onChange();
      }),
  };
}
