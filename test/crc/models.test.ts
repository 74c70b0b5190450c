import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CATALOGUE, findModel } from '../../src/crc/catalogue.js';
import { calculatorOf, wholeBytes } from '../../src/crc/model.js';
import { ORDERINGS } from '../../src/crc/orderings.js';
import { searchModels } from '../../src/crc/search.js';
import { anyModel, bitsOf, fromRecord, slowCrc, stored } from '../support/crc.js';
import { noise } from '../support/streams.js';

/** The catalogue's published values for "123456789". */
const CHECK_VALUES = `
  ARC=BB3D CDMA2000=4C06 CMS=AEE7 DDS-110=9ECF DECT-R=007E DECT-X=007F DNP=EA82 EN-13757=C2B7 GENIBUS=D64E
  GSM=CE3C IBM-3740=29B1 IBM-SDLC=906E ISO-IEC-14443-3-A=BF05 KERMIT=2189 LJ1200=BDF4 M17=772B MAXIM-DOW=44C2
  MCRF4XX=6F91 MODBUS=4B37 NRSC-5=A066 OPENSAFETY-A=5D38 OPENSAFETY-B=20FE PROFIBUS=A819 RIELLO=63D0
  SPI-FUJITSU=E5CC T10-DIF=D0DB TELEDISK=0FB3 TMS37157=26B1 UMTS=FEE8 USB=B4C8 XMODEM=31C3`;

test('every model gives its check value, from the crc package and from our engine alike', () => {
  const message = wholeBytes(Buffer.from('123456789'));
  const checks = CHECK_VALUES.trim()
    .split(/\s+/)
    .map((entry) => entry.split('='));
  expect(checks).toHaveLength(CATALOGUE.length);
  for (const [name, check] of checks) {
    const values = [findModel(name), { ...findModel(name), name: null }].map((model) => calculatorOf(model)(message));
    expect(values, name).toEqual(Array(2).fill(Number.parseInt(check, 16)));
  }
});

test('names and aliases work in any spelling', () => {
  const names = ['crc-16/ccitt-false', 'x25', 'CRC16_modbus', 'crc-16', 'nothing'].map((name) => findModel(name)?.name);
  expect(names).toEqual(['CRC-16/IBM-3740', 'CRC-16/IBM-SDLC', 'CRC-16/MODBUS', 'CRC-16/ARC', undefined]);
});

test('any model over any number of bits', () => {
  fc.assert(
    fc.property(anyModel, fc.nat(160), (model, bits) => {
      expect(calculatorOf(model)({ bytes: noise(20), bits })).toBe(slowCrc(model, bitsOf(noise(20)).slice(0, bits)));
    }),
  );
});

const samplesOf = (model, ordering, lengths, seed = 0) =>
  lengths.map((length, at) => {
    const bytes = noise(length, seed + at);
    return { message: wholeBytes(bytes), stored: stored(slowCrc(model, bitsOf(bytes)), ordering) };
  });

test('a search finds a model that also predicts a further message', () => {
  fc.assert(
    fc.property(anyModel, fc.constantFrom(...ORDERINGS), fc.nat(1000), (model, ordering, seed) => {
      const { models, decided } = searchModels(samplesOf(model, ordering, [9, 10, 12, 15, 19, 24, 30, 31], seed));
      expect(decided).toBe(true);
      expect(samplesOf(fromRecord(models[0]), models[0].ordering, [77])).toEqual(samplesOf(model, ordering, [77]));
    }),
  );
});

test.each([
  [[8, 8, 8, 8, 8, 8], /one length.*9 bytes/],
  [[8, 8], /too few.*8 bytes/],
  [[8], /too few/],
])('messages of %j bytes do not decide, and the search says what would', (lengths, advice) => {
  const result = searchModels(samplesOf({ poly: 0x2f15, init: 0xbeef, xorout: 0 }, 'normal', lengths));
  expect(result).toMatchObject({ decided: false, message: expect.stringMatching(advice) });
  expect(result.solutionCount).toBeGreaterThanOrEqual(65536);
});

test('arbitrary values have no model', () => {
  const samples = [5, 6, 7, 8, 9, 10].map((length) => ({
    message: wholeBytes(noise(length)),
    stored: noise(2, length).readUInt16BE(),
  }));
  expect(searchModels(samples)).toMatchObject({ models: [], solutionCount: 0 });
});
