import type { Tone } from '../inspector/tabs/pane.js';

// The inspector draws with the terminal's own sixteen colours, which its theme keeps readable on light and dark alike.

/** Red is kept for faults. Bright blue stands in for blue, which many dark themes leave too dark to read. */
export const COLOURS = {
  accent: 'cyan',
  second: 'blueBright',
  third: 'magenta',
  good: 'green',
  warning: 'yellow',
  fault: 'red',
} as const;

/** Each tone is a set of props for `Text`. */
export const TONES = {
  plain: {},
  quiet: { dimColor: true },
  accent: { color: COLOURS.accent },
  second: { color: COLOURS.second },
  third: { color: COLOURS.third },
  good: { color: COLOURS.good },
  warning: { color: COLOURS.warning },
  fault: { color: COLOURS.fault },
} as const satisfies Record<Tone, object>;

/** A box with these props has a rule at its right side. */
export const DIVIDER = {
  borderStyle: 'single',
  borderTop: false,
  borderBottom: false,
  borderLeft: false,
  borderDimColor: true,
} as const;
