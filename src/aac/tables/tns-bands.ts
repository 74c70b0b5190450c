// TNS filters no more than this many bands (ISO/IEC 14496-3, subpart 4). The lists are indexed by sampling frequency
// index, since rates that share their bands can differ here.

export const TNS_MAX_BANDS = {
  long: [31, 31, 34, 40, 42, 51, 46, 46, 42, 42, 42, 39, 39],
  short: [9, 9, 10, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14],
} as const;

/** The lists of LD and ELD are found by the samples of a block. */
export const LOW_DELAY_TNS_MAX_BANDS: Readonly<Record<number, readonly number[]>> = {
  512: [31, 31, 31, 31, 32, 37, 31, 31, 31, 31, 31, 31, 31],
  480: [31, 31, 31, 31, 32, 37, 30, 30, 30, 30, 30, 30, 30],
};
