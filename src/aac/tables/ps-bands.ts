// Parametric stereo has two layouts, of 20 and of 34 bands. Each splits the lowest QMF bands into finer channels.

export interface PsSplit {
  /** The filter has this many outputs. With two it is real, and with more it is complex. */
  outputs: number;
  /** The prototype is symmetric, and these are its taps from the centre outwards. */
  taps: readonly number[];
  /** Each channel is the sum of these outputs. */
  channels: readonly (readonly number[])[];
}

export interface PsLayout {
  bands: number;
  /** The lowest bands also have phases. */
  phaseBands: number;
  /** The QMF bands from 0 on are split in these ways. Every later one is a channel as it is. */
  splits: readonly PsSplit[];
  /** These are the centres of the split channels, in QMF bands. */
  centres: readonly number[];
  bandOfChannel: readonly number[];
  /** The reverberation of the decorrelator dies away sooner from this channel on. */
  decayChannel: number;
  /** Each band is the mean of these bands of the other layout. */
  fromOther: readonly (readonly number[])[];
}

const TWO_WAY = [0.5, 0.30596630545168, 0, -0.07293139167538, 0, 0.01899487526049, 0];
const FOUR_WAY = [0.25, 0.23279856662996, 0.16486303567403, 0.07778723915851, 0, -0.04871498374946, -0.05908211155639];

function inOrder(outputs: number, taps: readonly number[]): PsSplit {
  return { outputs, taps, channels: Array.from({ length: outputs }, (_, output) => [output]) };
}

export const PS_20_BANDS: PsLayout = {
  bands: 20,
  phaseBands: 11,
  splits: [
    {
      outputs: 8,
      taps: [
        0.125, 0.11793710567217, 0.09885108575264, 0.07266113929591, 0.04546865930473, 0.02270420949825,
        0.00746082949812,
      ],
      channels: [[6], [7], [0], [1], [2, 5], [3, 4]],
    },
    { outputs: 2, taps: TWO_WAY, channels: [[1], [0]] },
    inOrder(2, TWO_WAY),
  ],
  centres: [-3, -1, 1, 3, 5, 7, 10, 14, 18, 22].map((eighths) => eighths / 8),
  bandOfChannel: [
    1, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 14, 15, 15, 15, 16, 16, 16, 16, 17, 17, 17, 17, 17, 18, 18,
    18, 18, 18, 18, 18, 18, 18, 18, 18, 18, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19, 19,
    19, 19, 19, 19, 19, 19, 19, 19, 19, 19,
  ],
  decayChannel: 10,
  fromOther: [
    [0, 0, 1],
    [1, 2, 2],
    [3, 3, 4],
    [4, 5, 5],
    [6, 7],
    [8, 9],
    [10],
    [11],
    [12, 13],
    [14, 15],
    [16],
    [17],
    [18],
    [19],
    [20, 21],
    [22, 23],
    [24, 25],
    [26, 27],
    [28, 29, 30, 31],
    [32, 33],
  ],
};

export const PS_34_BANDS: PsLayout = {
  bands: 34,
  phaseBands: 17,
  splits: [
    inOrder(
      12,
      [
        0.08333333333333, 0.08100347892914, 0.07428313801106, 0.06399831151592, 0.05144908135699, 0.03812810994926,
        0.04081179924692,
      ],
    ),
    inOrder(
      8,
      [
        0.125, 0.12222452249753, 0.10307344158036, 0.08417044116767, 0.05417891378782, 0.03752716391991,
        0.01565675600122,
      ],
    ),
    inOrder(4, FOUR_WAY),
    inOrder(4, FOUR_WAY),
    inOrder(4, FOUR_WAY),
  ],
  centres: [
    2, 6, 10, 14, 18, 22, 26, 30, 34, -10, -6, -2, 51, 57, 15, 21, 27, 33, 39, 45, 54, 66, 78, 42, 102, 66, 78, 90, 102,
    114, 126, 90,
  ].map((parts) => parts / 24),
  bandOfChannel: [
    0, 1, 2, 3, 4, 5, 6, 6, 7, 2, 1, 0, 10, 10, 4, 5, 6, 7, 8, 9, 10, 11, 12, 9, 14, 11, 12, 13, 14, 15, 16, 13, 16, 17,
    18, 19, 20, 21, 22, 22, 23, 23, 24, 24, 25, 25, 26, 26, 27, 27, 27, 28, 28, 28, 29, 29, 29, 30, 30, 30, 31, 31, 31,
    31, 32, 32, 32, 32, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33,
  ],
  decayChannel: 32,
  fromOther: [
    [0],
    [0, 1],
    [1],
    [2],
    [2, 3],
    [3],
    [4],
    [4],
    [5],
    [5],
    [6],
    [7],
    [8],
    [8],
    [9],
    [9],
    [10],
    [11],
    [12],
    [13],
    [14],
    [14],
    [15],
    [15],
    [16],
    [16],
    [17],
    [17],
    [18],
    [18],
    [18],
    [18],
    [19],
    [19],
  ],
};
