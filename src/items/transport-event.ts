// A transport event is something that happened to the audio on its way, such as lost packets or inserted metadata.

const HOLE_CODES = ['lost-packets', 'connection-lost', 'encrypted'] as const;

/** Audio is missing where these are noted. */
export type HoleCode = (typeof HOLE_CODES)[number];

export type EventCode =
  HoleCode | 'icy-metadata' | 'icy-title' | 'http-chunks' | 'table-crc-mismatch' | 'leading-junk' | 'junk';

export function isHole(code: EventCode): code is HoleCode {
  return (HOLE_CODES as readonly string[]).includes(code);
}

/** What a wrapper took out, before the framing has given it a frame and a time. */
export interface TransportEvent {
  code: EventCode;
  offset: number;
  length: number;
  detail?: string;
  title?: string;
}
