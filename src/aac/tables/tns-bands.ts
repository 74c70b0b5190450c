// TNS filters no more than this many bands (ISO/IEC 14496-3, subpart 4). The lists are indexed by sampling frequency
// index, since rates that share their bands can differ here.

export const TNS_MAX_BANDS = {
  long: [31, 31, 34, 40, 42, 51, 46, 46, 42, 42, 42, 39, 39],
  short: [9, 9, 10, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14],
} as const;
