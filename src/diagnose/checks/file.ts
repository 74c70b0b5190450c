import { fileTypeOf, M4A, playableFramingOf } from '../../read/formats.js';
import type { Check, CheckSetup } from '../check.js';
import { extensionOf, misleads } from '../extensions.js';
import { inPlaceObstacle } from '../in-place.js';
import { tallyOfWhole } from '../tally.js';

/** Judges the input as a file: its name, whether players open it, and whether a repair can keep its video. */
export function checkFile({ name }: CheckSetup): Check {
  const extension = /^https?:/i.test(name) ? '' : extensionOf(name);
  return {
    report({ tallies, context }, info) {
      const type = fileTypeOf(info);
      if (misleads(extension, type)) {
        const detail = `${type.name} belongs in ${type.extension}, not ${extension}`;
        tallies.set('wrong-extension', tallyOfWhole(info.bytes, { detail }));
      }
      const isPlayable = info.container || playableFramingOf(info);
      if (!isPlayable) tallies.set('needs-conversion', tallyOfWhole(info.bytes, { detail: type.name }));
      context.hasVideo = info.container?.hasVideo;
      // A file without an index becomes an M4A file unasked.
      context.isM4a =
        type.extension === M4A.extension && !context.hasVideo && !info.playlist && !tallies.has('no-index');
      context.canKeepVideo = context.hasVideo && !inPlaceObstacle(info, tallies);
    },
  };
}
