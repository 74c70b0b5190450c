import type { CrcVector, VectorCheck } from '../diagnose/crc/vectors.js';
import type { WorkedRegion } from '../diagnose/crc/worked-frame.js';
import { CRC_KINDS } from '../read/crc-kinds.js';
import { regionTable } from './crc-rows.js';
import { paragraph, plain, type Row, span } from './rows.js';

// This file shows the reference frames of the CRC to a person, and to a C compiler.

const BYTES_PER_LINE = 16;
const PROCEDURE = `${CRC_KINDS.frame.words}. Bits count from 0 at the top of a frame's first byte. The bits of each region are fed in order, and then its zeros.`;

export function vectorRows(vectors: readonly CrcVector[], width: number): Row[] {
  return [
    ...paragraph(PROCEDURE, width),
    ...vectors.flatMap(({ name, description, hex, checks }) => [
      [],
      [span(name, 'bold')],
      ...paragraph(description, width, 2),
      ...byteLines(hex).map((bytes) => [span(`  ${bytes.join(' ')}`, 'cyan')]),
      ...checks.flatMap(({ scope, bit, crc, regions }) => [
        ...regionTable(regions),
        [span(`  The ${scope} CRC is ${crc}, stored at byte ${bit / 8}.`, 'bold')],
      ]),
    ]),
  ];
}

function byteLines(hex: string): string[][] {
  const lines = hex.match(new RegExp(`.{1,${2 * BYTES_PER_LINE}}`, 'g')) ?? [];
  return lines.map((line) => line.match(/../g) ?? []);
}

const C_TYPES = `typedef struct {
  unsigned bit, bits, padding; /* Feed these bits of the frame, and then this many zeros. */
  uint16_t after;              /* The register then has this value. */
} adts_crc_region;

typedef struct {
  unsigned bit; /* The CRC is stored from this bit on. */
  uint16_t crc;
  size_t region_count;
  const adts_crc_region *regions;
} adts_crc_check;

typedef struct {
  const char *name;
  size_t length;
  const uint8_t *frame;
  size_t check_count;
  const adts_crc_check *checks;
} adts_crc_vector;`;

/** Returns a header for C and C++. */
export function vectorHeader(vectors: readonly CrcVector[]): string {
  const entries = vectors.map(({ name, hex, checks }) => {
    const id = identifier(name);
    return `{"${name}", ${hex.length / 2}, ${id}_frame, ${checks.length}, ${id}_checks},`;
  });
  const parts = [
    `/* Reference frames for the ADTS CRC, written by "aacscope crc vectors".\n${paragraph(PROCEDURE, 100, 3).map(plain).join('\n')} */`,
    '#ifndef ADTS_CRC_VECTORS_H\n#define ADTS_CRC_VECTORS_H',
    '#include <stddef.h>\n#include <stdint.h>',
    C_TYPES,
    ...vectors.map(definitions),
    `#define ADTS_CRC_VECTOR_COUNT ${vectors.length}\n${cArray('adts_crc_vector', 'adts_crc_vectors', entries)}`,
    '#endif\n',
  ];
  return parts.join('\n\n');
}

function definitions({ name, description, hex, checks }: CrcVector): string {
  const id = identifier(name);
  const regionLine = ({ name, bit, bits, padding, register }: WorkedRegion): string =>
    `{${bit}, ${bits}, ${padding}, 0x${register}}, /* ${name} */`;
  const checkLine = ({ scope, bit, crc, regions }: VectorCheck, at: number): string =>
    `{${bit}, 0x${crc}, ${regions.length}, ${id}_regions_${at}}, /* ${scope} */`;
  return [
    `/* ${description} */`,
    cArray(
      'uint8_t',
      `${id}_frame`,
      byteLines(hex).map((bytes) => bytes.map((byte) => `0x${byte},`).join(' ')),
    ),
    ...checks.map(({ regions }, at) => cArray('adts_crc_region', `${id}_regions_${at}`, regions.map(regionLine))),
    cArray('adts_crc_check', `${id}_checks`, checks.map(checkLine)),
  ].join('\n');
}

function identifier(name: string): string {
  return `adts_crc_${name.replace(/\W/g, '_')}`;
}

function cArray(type: string, name: string, lines: readonly string[]): string {
  return [`static const ${type} ${name}[] = {`, ...lines.map((line) => `  ${line}`), '};'].join('\n');
}
