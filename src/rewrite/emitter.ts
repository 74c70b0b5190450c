// An emitter writes the frames that a repair keeps, and adds what a frame needs in order to play in the output.

import type { AudioConfig } from '../aac/config.js';
import type { Report } from '../diagnose/report.js';
import type { Target } from '../framings/framing.js';
import { PLAYABLE_FRAMINGS } from '../read/formats.js';
import type { Emit } from './concealer.js';
import { Reframer } from './reframer.js';
import type { Write } from './sink.js';
import type { Survey } from './survey.js';

export function emitterFor({ info: { framing }, target, report }: Survey, write: Write): Emit {
  if (target && target !== framing) return withNewFraming(target, write);
  const own = PLAYABLE_FRAMINGS.find((playable) => playable === framing);
  return own?.configSource ? withConfigRestored(own, report, write) : write;
}

/** The bare access units of a container each get a frame. */
function withNewFraming(target: Target, write: Write): Emit {
  const reframer = new Reframer(target);
  return (unit, like) => {
    for (const frame of reframer.wrap(like, [unit])) write(frame);
  };
}

/** If the frame that brought a new config was dropped, the next frame is written with that config. */
function withConfigRestored(framing: Target, { findings, frameCount }: Report, write: Write): Emit {
  const reframer = new Reframer(framing);
  const someFrameHasConfig = !findings.some(({ code, count }) => code === 'late-config' && count === frameCount);
  let configInOutput: AudioConfig | undefined;
  return (bytes, like) => {
    const source = framing.configSource?.(like);
    const isStandIn = bytes !== like.bytes;
    // Frames before the first config are left as they are, since a player skips them and then starts by itself.
    const precedesConfig = source === 'later' && someFrameHasConfig;
    if (isStandIn || precedesConfig) return write(bytes);

    const lostItsConfig = source !== 'own' && like.config !== configInOutput && like.blocks?.length === 1;
    configInOutput = like.config;
    for (const frame of lostItsConfig ? reframer.wrap(like, framing.accessUnits(like) ?? []) : [bytes]) write(frame);
  };
}
