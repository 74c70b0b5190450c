// An emitter writes the frames that a repair keeps, and adds what a frame needs in order to play in the output.

import type { AudioConfig } from '../aac/config.js';
import type { FindingCode } from '../items/finding-code.js';
import type { Frame, FrameContent, Place } from '../items/item.js';
import { DecoderStart } from '../playout/decoder-start.js';
import { framingOf, PLAYABLE_FRAMINGS } from '../read/formats.js';
import { Reframer } from './reframer.js';
import type { Write } from './sink.js';
import type { RepairLog } from './summary.js';
import type { Survey } from './survey.js';

/** Takes a frame of the input's framing. `like` is the frame that it stems from. */
export type Emit = (bytes: Uint8Array, like: FrameContent) => void;

export function emitterFor({ info, target, setups }: Survey, log: RepairLog, write: Write): Emit {
  const output = target ?? PLAYABLE_FRAMINGS.find((playable) => playable === info.framing);
  if (!output) return write;
  const reframer = new Reframer(output);
  const start = new DecoderStart(setups);
  let configInOutput: AudioConfig | undefined;
  /** A config that was written here says one unit a frame, so frames of several are split until one has its own. */
  let isSplitting = false;
  let place: Place = { index: 0, offset: 0, length: 0, time: 0 };
  const note = (code: FindingCode): void => log.add({ code, action: 'config-added' }, place);

  return (bytes, like) => {
    if (isInputFrame(like)) place = like;
    // Bare access units, such as those of a container, each get a frame.
    const framing = framingOf(like);
    const isReframed = output !== framing;
    const isStandIn = bytes !== like.bytes;
    const hasOwnConfig = !framing.configSource || (!isStandIn && framing.configSource(like) === 'own');
    const lacksConfig = !hasOwnConfig && (isStandIn ? !configInOutput : like.config !== configInOutput);
    if (hasOwnConfig || lacksConfig) configInOutput = like.config;
    isSplitting = !hasOwnConfig && (isSplitting || (lacksConfig && like.blockCount > 1));
    if (!start.isDue(like, place.index) && !lacksConfig && !isSplitting)
      return write(isReframed ? (reframer.wrap(like, [bytes], like.crcStatus === 'ok')[0] as Uint8Array) : bytes);

    const { frame, units, cured } = start.complete(bytes, like);
    const isRebuilt = units.length > 0 && (isReframed || lacksConfig || isSplitting || cured.length > 0);
    if (!isRebuilt) return write(bytes);
    for (const code of lacksConfig ? ['late-config' as const, ...cured] : cured) note(code);
    const withCrc = (isReframed ? like : frame).crcStatus === 'ok';
    const whole = isReframed ? undefined : output.rebuild?.(frame, units, withCrc);
    for (const rebuilt of whole ? [whole] : reframer.wrap(isReframed ? like : frame, units, withCrc)) write(rebuilt);
  };
}

/** A stand-in is modelled on a frame of the output, which has no place in the input. */
function isInputFrame(frame: FrameContent): frame is Frame {
  return 'index' in frame;
}
