import type { ElementName } from '../../../aac/block.js';
import { ELEMENT_WINDOW, SECOND_CHANNEL_WINDOW } from '../../../framings/adts/crc.js';
import { VARIABLE_BITRATE } from '../../../framings/adts/header.js';
import type { Procedure } from './procedure.js';

// Each row is one way in which a muxer can depart from the standard's procedure. Of two that fit alike, the earlier is likelier.

export interface Departure {
  code: DepartureCode;
  value?: number;
}

export interface DepartureKind {
  /** Changes the procedure. Two departures of one `group` change the same thing, and so exclude each other. */
  apply(procedure: Procedure, value: number): void;
  group?: string;
  /** A departure with a value is tried with each of these. It can have any up to `most`, and then the value is solved for. */
  values?: readonly number[];
  most?: number;
  /** It changes nothing in a stream without this element, or without frames of several blocks. */
  needs?: ElementName | 'blocks';
  /** The stored CRCs or the frames show it, so it is not sought. */
  isSeen?: true;
  /** These words say what the muxer does, with # for the value, and what it should do. */
  does: string;
  cure: string;
  /** These words say what would tell it from another departure that fits as well. */
  toldBy?: string;
}

export const MAX_WINDOW_BITS = 512;

const LENGTHS = [32, 64, 96, 128, 192, 256];
const VARIED_HEADERS = 'a stream of another rate or bitrate';
const FINISH_HEADER = 'finish the header before its CRC is computed';
const WHOLE_HEADER = 'feed all 56 bits of the header';
const PAD = 'pad a short element with zeros';

const setting =
  (changes: Partial<Procedure>) =>
  (procedure: Procedure): void =>
    void Object.assign(procedure, changes);

function omitting(name: ElementName): DepartureKind {
  return {
    apply: (procedure) => void procedure.omitted.push(name),
    group: name,
    needs: name,
    does: `skips each ${name}`,
    cure: `feed each ${name} too`,
  };
}

const TABLE = {
  'second-channel-omitted': {
    apply: setting({ secondChannelBits: 0 }),
    group: 'second channel',
    needs: 'CPE',
    does: "leaves out a pair's second channel",
    cure: "add the first 128 bits of a pair's second channel",
  },
  'second-channel-bits': {
    apply: (procedure, value) => setting({ secondChannelBits: value })(procedure),
    group: 'second channel',
    values: LENGTHS.filter((bits) => bits !== SECOND_CHANNEL_WINDOW),
    most: MAX_WINDOW_BITS,
    needs: 'CPE',
    does: "takes # bits of a pair's second channel",
    cure: 'take 128 bits of the second channel',
  },
  'element-bits': {
    apply: (procedure, value) => setting({ elementBits: value })(procedure),
    group: 'element',
    values: LENGTHS.filter((bits) => bits !== ELEMENT_WINDOW),
    most: MAX_WINDOW_BITS,
    does: 'takes # bits of each audio element',
    cure: 'take 192 bits of each audio element',
  },
  'whole-elements': {
    apply: setting({ elementBits: 'whole' }),
    group: 'element',
    does: 'feeds each audio element whole',
    cure: "feed only an element's first 192 bits and 128 of a pair's second channel",
    toldBy: 'a stream with loud and silent frames',
  },
  'element-id-included': {
    apply: setting({ idBits: 3 }),
    does: 'begins each element at its id',
    cure: 'start after the 3 bits of the id',
  },
  'no-padding': {
    apply: setting({ padding: 'none' }),
    group: 'padding',
    does: 'does not pad a short element',
    cure: PAD,
    toldBy: 'a stream with loud and silent frames',
  },
  'padded-with-following': {
    apply: setting({ padding: 'following' }),
    group: 'padding',
    does: 'pads a short element with the bits that follow it',
    cure: PAD,
  },
  'lfe-omitted': omitting('LFE'),
  'cce-omitted': omitting('CCE'),
  'dse-omitted': omitting('DSE'),
  'pce-omitted': omitting('PCE'),
  'pce-alignment-omitted': {
    apply: setting({ feedsPceAlignment: false }),
    group: 'PCE',
    needs: 'PCE',
    does: "leaves out a PCE's alignment bits",
    cure: 'feed the whole PCE, with the bits that align its comment field',
  },
  'first-element-only': {
    apply: setting({ isFirstElementOnly: true }),
    does: "feeds only a block's first audio element",
    cure: 'feed the other elements too',
    toldBy: 'a stream of more than two channels',
  },
  'fill-included': {
    apply: (procedure) => void procedure.omitted.shift(),
    needs: 'FIL',
    does: 'feeds each fill element too',
    cure: 'skip fill elements, and the SBR data in them',
  },
  'header-omitted': {
    apply: setting({ headerTo: 0 }),
    group: 'header end',
    does: 'leaves out the header',
    cure: WHOLE_HEADER,
  },
  'fixed-header-only': {
    apply: setting({ headerTo: 28 }),
    group: 'header end',
    does: "feeds only the header's first 28 bits",
    cure: WHOLE_HEADER,
  },
  'sync-omitted': {
    apply: (procedure, value) => setting({ headerFrom: value })(procedure),
    values: [16, 12],
    does: "skips the header's first # bits",
    cure: WHOLE_HEADER,
  },
  'crc-field-included': {
    apply: setting({ zerosAfterHeader: 16 }),
    does: 'feeds the empty CRC field after the header',
    cure: 'skip the CRC field',
  },
  'protection-absent': {
    apply: ({ fields }) => void Object.assign(fields, { protection_absent: () => 1 }),
    does: 'feeds protection_absent as 1',
    cure: FINISH_HEADER,
    toldBy: VARIED_HEADERS,
  },
  'length-short': {
    apply: ({ fields }, value) => {
      fields.frame_length = ({ bytes }) => bytes.length - value;
    },
    group: 'length',
    values: [2, 7, 9],
    does: 'feeds a frame_length that is # bytes short',
    cure: FINISH_HEADER,
    toldBy: 'frames of other lengths',
  },
  'length-zero': {
    apply: ({ fields }) => void Object.assign(fields, { frame_length: () => 0 }),
    group: 'length',
    does: 'feeds frame_length as 0',
    cure: FINISH_HEADER,
    toldBy: 'frames of other lengths',
  },
  'buffer-fullness': {
    apply: ({ fields }, value) => void Object.assign(fields, { buffer_fullness: () => value }),
    values: [0, VARIABLE_BITRATE],
    most: VARIABLE_BITRATE,
    does: 'feeds buffer_fullness as #',
    cure: FINISH_HEADER,
    toldBy: VARIED_HEADERS,
  },
  'register-carried': {
    apply: setting({ register: 'stream' }),
    group: 'register',
    does: 'carries the register on from the last CRC',
    cure: 'set the register to FFFF for each CRC',
  },
  'register-reset': {
    apply: setting({ register: 'region' }),
    group: 'register',
    does: 'sets the register anew for each region, so that only the last counts',
    cure: 'set the register only once for each CRC',
    toldBy: 'a stereo stream',
  },
  'zeros-appended': {
    apply: setting({ zerosAtEnd: 16 }),
    does: 'feeds 16 zeros at the end',
    cure: 'leave out the zeros at the end',
  },
  'positions-omitted': {
    apply: setting({ feedsPositions: false }),
    needs: 'blocks',
    does: "leaves the block positions out of the header's CRC",
    cure: 'feed the positions after the header',
  },
  'blocks-chained': {
    apply: setting({ register: 'frame' }),
    group: 'register',
    needs: 'blocks',
    does: 'sets the register once a frame, and not once a block',
    cure: 'set the register to FFFF for each CRC',
  },
  'header-in-blocks': {
    apply: setting({ feedsHeaderInBlocks: true }),
    needs: 'blocks',
    does: "begins each block's CRC with the header",
    cure: "leave the header out of a block's CRC",
  },
  'low-byte-only': {
    apply: setting({ mask: 0x00ff }),
    group: 'byte',
    isSeen: true,
    does: 'keeps only the low byte of the CRC',
    cure: 'store all 16 bits',
  },
  'high-byte-only': {
    apply: setting({ mask: 0xff00 }),
    group: 'byte',
    isSeen: true,
    does: 'keeps only the high byte of the CRC',
    cure: 'store all 16 bits',
  },
  'crc-at-end': {
    apply: setting({ isAtEnd: true }),
    isSeen: true,
    does: "puts the CRC at the frame's end",
    cure: 'put the CRC at byte 7, before the payload',
  },
  'previous-frame': {
    apply: setting({ isLate: true }),
    does: 'stores each CRC one frame late',
    cure: 'store each CRC in the frame that it was computed from',
  },
} satisfies Record<string, DepartureKind>;

export type DepartureCode = keyof typeof TABLE;

export const DEPARTURES: Readonly<Record<DepartureCode, DepartureKind>> = TABLE;

export const DEPARTURE_CODES = Object.keys(TABLE) as DepartureCode[];

/** Returns two of the departures that exclude each other, if there are any. */
export function clashIn(departures: readonly Departure[]): Departure[] | undefined {
  const groupOf = ({ code }: Departure): string => DEPARTURES[code].group ?? code;
  const alike = (one: Departure): Departure[] => departures.filter((other) => groupOf(other) === groupOf(one));
  return departures.map(alike).find(({ length }) => length > 1);
}
