import { hexBytes } from '../../text/numbers.js';
import type { AudioProperties } from '../audio-properties.js';
import { hasElementIds } from '../config.js';
import { PS, SBR } from './audio-specific-config.js';
import { writeConfig } from './write-config.js';

// This file says how a stream makes its codec known to a player.

export interface Signalled {
  /** This names what plays, as RFC 6381 does. */
  codecString: string;
  /** This is the AudioSpecificConfig in hex, or the one that a frame's header stands for. */
  config: string;
  /** This says how a decoder learns of SBR. */
  signalling: 'none' | 'implicit' | 'explicit-hierarchical' | 'explicit-backward-compatible';
}

type Tools = Pick<AudioProperties, 'config' | 'sbr' | 'ps'>;

export function describeSignalling(audio: AudioProperties): Signalled {
  const { config, program } = audio;
  const bytes = config.givenBytes
    ? Uint8Array.from(config.givenBytes)
    : writeConfig({ ...config, ...(program && { program }) }).finish();
  return { codecString: codecStringOf(audio), config: hexBytes(bytes), signalling: signallingOf(audio) };
}

export function codecStringOf(audio: Tools): string {
  return `mp4a.40.${signallingOf(audio) === 'none' ? audio.config.objectType : audio.ps ? PS : SBR}`;
}

/** The SBR of ELD and xHE-AAC belongs to their object types, and so needs no signal. */
function signallingOf({ config, sbr }: Tools): Signalled['signalling'] {
  if (config.sbr) return config.isBackwardCompatible ? 'explicit-backward-compatible' : 'explicit-hierarchical';
  return sbr && hasElementIds(config) ? 'implicit' : 'none';
}
