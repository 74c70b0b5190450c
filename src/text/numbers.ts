// These functions format numbers, so that every message and screen writes them alike.

export function hex(value: number | bigint, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function binary(value: number | bigint, digits: number): string {
  return value.toString(2).padStart(digits, '0');
}

const HEX_BYTES: readonly string[] = Array.from({ length: 256 }, (_, byte) => hex(byte, 2));

export function hexBytes(bytes: Uint8Array, separator = ''): string {
  return Array.from(bytes, (byte) => HEX_BYTES[byte]).join(separator);
}

/** Formats seconds as `m:ss.mmm`, or as `h:mm:ss.mmm` from one hour on. */
export function clock(seconds: number, decimals = 3): string {
  const scale = 10 ** decimals;
  const ticks = Math.round(seconds * scale);
  const minutes = Math.floor(ticks / (60 * scale));
  const rest = ((ticks % (60 * scale)) / scale).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0');
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${rest}`;
}

/** Formats a change, which has its sign unless it is 0. */
export function signed(change: number): string {
  return change > 0 ? `+${change}` : String(change);
}

export function percent(share: number): string {
  const value = share * 100;
  return `${value > 0 && value < 1 ? value.toFixed(1) : Math.round(value)}%`;
}

/** Rounds a value for JSON, where the digits past `decimals` are only noise. */
export function rounded(value: number, decimals: number): number {
  const scale = 10 ** decimals;
  return Math.round(value * scale) / scale;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}
