import { AAC_LC } from '../aac/config.js';
import { isConfigCode } from '../framings/config-claims.js';
import type { Framing } from '../framings/framing.js';
import type { ActionName, Fix, GroupMending, Mending, MendRequest } from '../framings/mending.js';
import { dropped } from '../framings/mending.js';
import type { FindingCode } from '../items/finding-code.js';
import type { Frame, FrameGroup, Gap, Item, ProblemCode } from '../items/item.js';
import { hasProblem, isHabitCode } from '../items/item.js';
import { framingOf } from '../read/formats.js';
import { isSegmentTag } from '../read/stages/segment-labels.js';
import type { Fate, Policy } from './played.js';

// This file alone decides which audio plays. Check, repair, convert and the inspector's player all ask it.

/** A decision is a fate whose frames are not built yet. */
export interface Decision extends Mending {
  fate: Fate;
}

/** A frame with no other problems than these and its stream's habits plays as it is. */
const TOLERATED_PROBLEMS: readonly ProblemCode[] = ['padding', 'sbr-crc-mismatch', 'damaged-sbr'];

/** Reading has already dealt with these faults of an index. */
const INDEX_CURES: Readonly<Partial<Record<FindingCode, ActionName>>> = {
  'no-index': 'carved',
  'wrong-offsets': 'corrected',
  'damaged-box': 'corrected',
  'joined-files': 'corrected',
};

const KEPT: Decision = { fate: 'kept', fixes: [] };
const REPEAT: Decision = { fate: 'repeat', fixes: [] };

export function fateOf(frame: Frame, request: MendRequest): Decision {
  if (frame.isRepeat) return REPEAT;
  const { problems, causedBy } = frame;
  if (problems.every(({ code }) => TOLERATED_PROBLEMS.includes(code) || isHabitCode(code))) return KEPT;
  const framing = framingOf(frame);
  // The group that error correction failed on has the fix for all its frames.
  if (causedBy) return { fate: 'lost', fixes: framing.groupMending ? [] : dropped(causeOf(frame)).fixes };

  const mending = framing.mend?.(frame, request) ?? withoutMending(frame, request);
  if (!mending.build) return { ...mending, fate: 'lost' };
  const { crc } = request;
  const details = crc?.kind === 'flipped-bit' && {
    details: { bit: crc.bit, detail: `bit ${crc.bit}, in ${crc.field}` },
  };
  const fixes = [...configFixes(frame), ...mending.fixes].map((fix) => ({ ...fix, ...details }));
  // A frame that only loses a CRC that nobody can explain is no better than it was.
  const isBetter = fixes.some(({ action }) => action !== 'crc-stripped' || crc?.kind === 'writer-fault');
  return { fate: isBetter ? 'mended' : 'kept', fixes, build: mending.build };
}

function withoutMending(frame: Frame, { crc, keepUnexplained }: MendRequest): Mending {
  if (hasProblem(frame, 'damaged-frame')) return dropped('damaged-frame');
  if (crc?.kind === 'unexplained' && !keepUnexplained) return dropped('crc-mismatch');
  return { fixes: [], build: () => [frame] };
}

/** Every writer signals the config that a frame was read under, so a wrong one is cured in any framing. */
function configFixes({ problems, config }: Frame): Fix[] {
  return problems
    .filter(({ code }) => isConfigCode(code))
    .map(({ code, facts }) => ({
      // No payload needs LC in order to decode, so that profile takes the place only of one whose tools are unused.
      code: facts?.field === 'profile' && config.objectType === AAC_LC ? 'unused-profile' : code,
      action: code === 'wrong-object-type' ? 'unwrapped' : 'header-mended',
    }));
}

/** Decides on an item that is no frame. `framing` is that of the frames around it. */
export function fateOfOther(item: Exclude<Item, Frame>, framing: Framing | undefined, { stripTags }: Policy): Decision {
  if (item.kind === 'group') return item.isRepeat ? REPEAT : fateOfGroup(item, framing?.groupMending);
  if (item.kind === 'tag' && !stripTags && !isSegmentTag(item)) return KEPT;
  // What was cut just before a repeat goes with it, and is no loss, since it comes again whole.
  if (item.kind === 'gap' && item.isRepeat) return REPEAT;
  const code = item.kind === 'gap' ? causeOf(item) : item.code;
  if (item.kind === 'gap' && item.code === 'truncated-frame' && item.causedBy !== 'capture-edge')
    return { ...dropped(code), fate: 'lost' };
  const cure = INDEX_CURES[code];
  const isOnlyMark =
    item.kind === 'event' && code !== 'repeated-audio' && (!item.length || code === 'table-crc-mismatch');
  const removal: Fix[] = isOnlyMark || isSegmentTag(item) ? [] : [{ code, action: 'removed' }];
  // In a stream with no sync, what follows a fault is audio that is there and cannot be found.
  const isAudio = item.code === 'junk' && framing?.canResync === false;
  return { fate: isAudio ? 'lost' : 'removed', fixes: [...(cure ? [{ code, action: cure }] : []), ...removal] };
}

function fateOfGroup(group: FrameGroup, mending: GroupMending | undefined): Decision {
  const { correction, code = 'crc-mismatch' } = group;
  if (!correction) return KEPT;
  const { isWhole, frames, intactFrames } = correction;
  if (isWhole && mending?.hasReorderedCrcs(group))
    return { fate: 'mended', fixes: [{ code, action: 'crc-rewritten' }] };
  if (!group.code) return KEPT;
  if (!isWhole && intactFrames === 0) return { ...dropped(code), fate: 'lost' };
  if (isWhole || intactFrames === frames) return { fate: 'mended', fixes: [{ code, action: 'corrected' }] };
  return { fate: 'kept', fixes: [{ code, action: 'kept' }] };
}

/** Returns the finding that a loss is put down to. */
export function causeOf(item: Frame | Gap): FindingCode {
  const own = item.kind === 'frame' ? 'damaged-frame' : item.code;
  return item.causedBy && item.causedBy !== 'capture-edge' ? item.causedBy : own;
}
