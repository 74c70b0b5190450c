// This format prints the JSON keys of the Python tool aacrepair, for people who move from it.

import { isAdts } from '../../framings/adts/frame.js';
import { CRC_BYTES, HEADER_BYTES } from '../../framings/adts/header.js';
import type { Frame } from '../../items/item.js';
import { frameRecord } from '../../records/frame-record.js';
import { AacscopeError } from '../../text/error.js';
import { hexBytes } from '../../text/numbers.js';
import type { DumpOptions, Formatter } from './formatter.js';

export function aacrepairFormatter({ hex = false }: DumpOptions): Formatter {
  return {
    open: () => '',
    frame: (frame, output, isLast) => output.add(`${JSON.stringify(record(frame, isLast, hex))}\n`),
  };
}

function record(frame: Frame, isLast: boolean, hex: boolean): Record<string, boolean | number | string> {
  const { decoded, crc, problems } = frameRecord(frame);
  if (!isAdts(frame))
    throw new AacscopeError('usage', '--format aacrepair describes ADTS headers, and this is no ADTS. Use json.');
  const { header } = frame;
  return {
    SYNC_WORD_BOOL: header.syncword === 0xfff,
    MPEG4_BOOL: header.id === 0,
    Layer_BOOL: header.layer === 0,
    CRC_16_IS_SET_BOOL: header.protectionAbsent === 0,
    PROFILE_INT: header.profile,
    PROFILE_STR: decoded.profile,
    SAMPLING_FREQUENCY_INT: header.samplingFrequencyIndex,
    SAMPLING_FREQUENCY_STR: decoded.sampleRate,
    PRIVATE_BIT_BOOL: header.privateBit === 1,
    CHANNEL_CONFIG_INT: header.channelConfiguration,
    CHANNEL_CONFIG_STR: decoded.channels,
    ORIGINALITY_BOOL: header.originalCopy === 1,
    HOME_BOOL: header.home === 1,
    COPYRIGHT_ID_INT: header.copyrightIdentificationBit,
    COPYRIGHT_START_INT: header.copyrightIdentificationStart,
    FRAME_LENGTH_INT: header.frameLength,
    BIT_RESERVOIR_INT: header.bufferFullness,
    FRAME_NUMBER_INT: header.numberOfRawDataBlocksInFrame,
    CRC_16: crc.status === 'unchecked' ? uncheckedCrc(frame.bytes, frame.blockCount) : (crc.checks[0]?.stored ?? ''),
    IS_LAST_FRAME_BOOL: isLast,
    ERROR_STR: problems.map(({ code, message }) => `${code}: ${message}`).join('; '),
    ...(hex && { FRAME_BYTES: hexBytes(frame.bytes) }),
  };
}

/** Returns the header's stored CRC in hex. It comes after one raw_data_block_position for each block but the first. */
function uncheckedCrc(bytes: Uint8Array, blockCount: number): string {
  const at = HEADER_BYTES + 2 * (blockCount - 1);
  return hexBytes(bytes.subarray(at, at + CRC_BYTES));
}
