// An FLV file is a header and a chain of tags. Each of them is followed by its own size, in PreviousTagSize.
import { bigEndian, byteAt, spells } from '../../bits/bytes.js';
import { EVIDENCE, type RecordSyntax } from '../records.js';

export const SIGNATURE = 'FLV\x01';
const FILE_HEADER_BYTES = 9;
/** DataOffset could make the file header longer, though no version does. */
const MAX_FILE_HEADER_BYTES = 1024;
export const TAG_HEADER_BYTES = 11;
export const TAG_SIZE_BYTES = 4;
/** The file header has this flag, in the byte after its signature, if there is audio. */
export const HAS_AUDIO = 0x04;

export const TAG_TYPE = { audio: 8, video: 9, script: 18 };
const TAG_TYPES = Object.values(TAG_TYPE);
/** This bit of a tag's first byte says that its data is encrypted. */
const FILTER = 0x20;
/** StreamID should be 0, but some servers leave the small number of their RTMP stream in it. */
const MAX_STREAM_ID = 0xff;
const MILLISECONDS = 1000;

export interface TagHeader {
  type: number;
  isEncrypted: boolean;
  /** This is in seconds. */
  timestamp: number;
  /** The data ends here, counted from the start of the tag. */
  end: number;
}

export function tagHeader(bytes: Uint8Array): TagHeader {
  // The highest byte of the timestamp comes last, and holds its sign.
  const milliseconds = (byteAt(bytes, 7) << 24) | bigEndian(bytes, 4, 3);
  return {
    type: byteAt(bytes, 0) & ~FILTER,
    isEncrypted: (byteAt(bytes, 0) & FILTER) !== 0,
    timestamp: milliseconds / MILLISECONDS,
    end: TAG_HEADER_BYTES + bigEndian(bytes, 1, 3),
  };
}

/** The file header is a record too, since a recorder that reconnects writes it again. */
export const FLV_SYNTAX: RecordSyntax = {
  lengthAt(bytes, at) {
    if (TAG_TYPES.includes(byteAt(bytes, at) & ~FILTER)) {
      const streamId = bigEndian(bytes, at + 8, 3);
      return streamId > MAX_STREAM_ID ? 0 : TAG_HEADER_BYTES + bigEndian(bytes, at + 1, 3) + TAG_SIZE_BYTES;
    }
    if (!spells(bytes, at, SIGNATURE)) return 0;
    const dataOffset = bigEndian(bytes, at + 5, 4);
    const isValid = dataOffset >= FILE_HEADER_BYTES && dataOffset <= MAX_FILE_HEADER_BYTES;
    return (isValid ? dataOffset : FILE_HEADER_BYTES) + TAG_SIZE_BYTES;
  },
  evidenceAt(bytes, at, length) {
    if (spells(bytes, at, SIGNATURE)) return EVIDENCE.sign;
    const tagBytes = length - TAG_SIZE_BYTES;
    const stated = bigEndian(bytes, at + tagBytes, TAG_SIZE_BYTES);
    if (stated === tagBytes) return EVIDENCE.proof;
    // Some writers count the header or the field itself wrongly, and some write 0. Zeros alone are no sign of anything.
    const isSloppy = tagBytes > TAG_HEADER_BYTES && (stated === 0 || Math.abs(stated - tagBytes) <= TAG_HEADER_BYTES);
    return isSloppy ? EVIDENCE.sign : EVIDENCE.none;
  },
};
