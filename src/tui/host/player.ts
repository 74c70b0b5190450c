// This module plays frames through an installed player. The frames go over a pipe, so no file name is ever an argument.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { pipeline } from 'node:stream/promises';
import type { AudioPlayer } from '../../inspector/host.js';

const PLAYERS: Readonly<Record<string, (format: string) => string[]>> = {
  ffplay: (format) => ['-nodisp', '-autoexit', '-loglevel', 'quiet', '-f', format, '-i', 'pipe:0'],
  mpv: (format) => ['--no-terminal', '--no-video', '--demuxer=lavf', `--demuxer-lavf-format=${format}`, '-'],
};

export class Player implements AudioPlayer {
  #child: ChildProcess | undefined;
  readonly stop = (): void => {
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
    process.off('exit', this.stop);
  };

  get isPlaying(): boolean {
    return this.#child !== undefined;
  }

  async play(frames: Iterable<Uint8Array>, format: string, say: (message: string) => void): Promise<void> {
    for (const [name, argumentsFor] of Object.entries(PLAYERS)) {
      const child = spawn(name, argumentsFor(format), { stdio: ['pipe', 'ignore', 'ignore'] });
      child.on('error', () => {});
      if (child.pid === undefined) continue;
      this.#child = child;
      process.on('exit', this.stop);
      say(`Playing through ${name}. Press p to stop.`);
      // A player that ends early closes the pipe, and its exit status says why.
      pipeline(frames, child.stdin).catch(() => {});
      const [status] = await once(child, 'exit');
      if (this.#child !== child) return;
      this.stop();
      return say(
        status === 0
          ? `${name} has ended. If you heard nothing, check the audio device.`
          : `${name} could not play this.`,
      );
    }
    say('Playing needs ffplay or mpv, and neither is installed.');
  }
}
