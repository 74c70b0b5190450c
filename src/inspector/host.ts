import type { KeptInput } from '../items/source.js';
import type { RepairOptions } from '../rewrite/repair-options.js';
import type { RepairSummary } from '../rewrite/summary.js';
import type { Range } from '../text/ranges.js';

// The inspector runs wherever a host gives it these. The bytes themselves come as a `KeptInput`.

export interface Host {
  copy(text: string): void;
  /** Saves the JSON of a frame of this input, and returns where. It throws if that fails. */
  saveFrame(input: string, index: number, json: string): string;
  /** Saves a repaired copy of the input, and returns the repair's summary. */
  saveRepair(name: string, input: KeptInput, conceal: boolean): Promise<RepairSummary>;
  /** Saves what an order asks for, and returns a message. A host without this saves a concealed repair, and does not ask. */
  saveAs?(name: string, input: KeptInput, order: WriteOrder): Promise<string>;
  player: AudioPlayer;
}

/** An order asks for a repair of the whole input, for a range of its frames, or for the sound of either as WAV. */
export interface WriteOrder extends Pick<RepairOptions, 'concealWith' | 'keepContainer'> {
  to?: RepairOptions['to'] | 'wav';
  frames?: Range | undefined;
}

export interface AudioPlayer {
  readonly isPlaying: boolean;
  /** `format` is FFmpeg's name for the bytes, which is `wav` for all audio that can be decoded. `say` is told when playing starts, and how it ends. */
  play(frames: Iterable<Uint8Array>, format: string, say: (message: string) => void): Promise<void>;
  stop(): void;
}

/** A scratch keeps bytes that are too many for memory. */
export interface Scratch {
  /** Returns the position at which the bytes can be read again. */
  append(bytes: Uint8Array): number;
  read(position: number, length: number): Uint8Array;
  close(): void;
}
