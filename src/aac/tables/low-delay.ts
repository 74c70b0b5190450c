// These are the tables of AAC-LD and AAC-ELD, from ISO/IEC 14496-3, subpart 4. Each is found by the samples of a block.

/** The lists give the edges of the scale factor bands. */
type LowDelayBands = Readonly<Record<number, readonly number[]>>;

const BANDS_48000: LowDelayBands = {
  512: [
    0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60, 68, 76, 84, 92, 100, 112, 124, 136, 148, 164, 184, 208,
    236, 268, 300, 332, 364, 396, 428, 460, 512,
  ],
  480: [
    0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 64, 72, 80, 88, 96, 108, 120, 132, 144, 156, 172, 188, 212,
    240, 272, 304, 336, 368, 400, 432, 480,
  ],
};

const BANDS_32000: LowDelayBands = {
  512: [
    0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 64, 72, 80, 88, 96, 108, 120, 132, 144, 160, 176, 192, 212,
    236, 260, 288, 320, 352, 384, 416, 448, 480, 512,
  ],
  480: [
    0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60, 64, 72, 80, 88, 96, 104, 112, 124, 136, 148, 164, 180,
    200, 224, 256, 288, 320, 352, 384, 416, 448, 480,
  ],
};

const BANDS_24000: LowDelayBands = {
  512: [
    0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 52, 60, 68, 80, 92, 104, 120, 140, 164, 192, 224, 256, 288, 320, 352,
    384, 416, 448, 480, 512,
  ],
  480: [
    0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 52, 60, 68, 80, 92, 104, 120, 140, 164, 192, 224, 256, 288, 320, 352,
    384, 416, 448, 480,
  ],
};

/** The standard has no bands outside 22050 to 48000 Hz. There the nearest are taken, as FDK does. */
export function lowDelayEdges(samplingFrequencyIndex: number, samplesPerBlock: number): readonly number[] {
  return BANDS_BY_INDEX[samplingFrequencyIndex]?.[samplesPerBlock] ?? [];
}

const BANDS_BY_INDEX: readonly LowDelayBands[] = [
  BANDS_48000,
  BANDS_48000,
  BANDS_48000,
  BANDS_48000,
  BANDS_48000,
  BANDS_32000,
  BANDS_24000,
  BANDS_24000,
  BANDS_24000,
  BANDS_24000,
  BANDS_24000,
  BANDS_24000,
  BANDS_24000,
];

/** The borders of the SBR envelopes, in time slots, are indexed by `bs_transient_position`. */
export const TRANSIENT_BORDERS: Readonly<Record<number, readonly (readonly number[])[]>> = {
  512: [
    [0, 4, 16],
    [0, 5, 16],
    [0, 2, 6, 16],
    [0, 3, 7, 16],
    [0, 4, 8, 16],
    [0, 5, 9, 16],
    [0, 6, 10, 16],
    [0, 7, 11, 16],
    [0, 8, 12, 16],
    [0, 9, 13, 16],
    [0, 10, 14, 16],
    [0, 11, 16],
    [0, 12, 16],
    [0, 13, 16],
    [0, 14, 16],
    [0, 15, 16],
  ],
  480: [
    [0, 4, 15],
    [0, 5, 15],
    [0, 2, 6, 15],
    [0, 3, 7, 15],
    [0, 4, 8, 15],
    [0, 5, 9, 15],
    [0, 6, 10, 15],
    [0, 7, 11, 15],
    [0, 8, 12, 15],
    [0, 9, 13, 15],
    [0, 10, 15],
    [0, 11, 15],
    [0, 12, 15],
    [0, 13, 15],
    [0, 14, 15],
  ],
};
