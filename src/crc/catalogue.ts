// These are the 16-bit models of the CRC RevEng catalogue.
import type { CrcModel } from './model.js';

export interface CatalogueModel extends CrcModel {
  name: string;
  aliases: readonly string[];
}

type Entry = readonly [name: string, poly: number, init: number, reflected: boolean, xorout: number, aliases?: string];

const ENTRIES: readonly Entry[] = [
  ['ARC', 0x8005, 0x0000, true, 0x0000, 'CRC-16 LHA CRC-IBM'],
  ['CDMA2000', 0xc867, 0xffff, false, 0x0000],
  ['CMS', 0x8005, 0xffff, false, 0x0000],
  ['DDS-110', 0x8005, 0x800d, false, 0x0000],
  ['DECT-R', 0x0589, 0x0000, false, 0x0001, 'R-CRC-16'],
  ['DECT-X', 0x0589, 0x0000, false, 0x0000, 'X-CRC-16'],
  ['DNP', 0x3d65, 0x0000, true, 0xffff],
  ['EN-13757', 0x3d65, 0x0000, false, 0xffff],
  ['GENIBUS', 0x1021, 0xffff, false, 0xffff, 'DARC EPC EPC-C1G2 I-CODE'],
  ['GSM', 0x1021, 0x0000, false, 0xffff],
  ['IBM-3740', 0x1021, 0xffff, false, 0x0000, 'AUTOSAR CCITT-FALSE'],
  ['IBM-SDLC', 0x1021, 0xffff, true, 0xffff, 'ISO-HDLC ISO-IEC-14443-3-B X-25 CRC-B'],
  ['ISO-IEC-14443-3-A', 0x1021, 0xc6c6, true, 0x0000, 'CRC-A'],
  ['KERMIT', 0x1021, 0x0000, true, 0x0000, 'BLUETOOTH CCITT CCITT-TRUE V-41-LSB CRC-CCITT'],
  ['LJ1200', 0x6f63, 0x0000, false, 0x0000],
  ['M17', 0x5935, 0xffff, false, 0x0000],
  ['MAXIM-DOW', 0x8005, 0x0000, true, 0xffff, 'MAXIM'],
  ['MCRF4XX', 0x1021, 0xffff, true, 0x0000],
  ['MODBUS', 0x8005, 0xffff, true, 0x0000],
  ['NRSC-5', 0x080b, 0xffff, true, 0x0000],
  ['OPENSAFETY-A', 0x5935, 0x0000, false, 0x0000],
  ['OPENSAFETY-B', 0x755b, 0x0000, false, 0x0000],
  ['PROFIBUS', 0x1dcf, 0xffff, false, 0xffff, 'IEC-61158-2'],
  ['RIELLO', 0x1021, 0xb2aa, true, 0x0000],
  ['SPI-FUJITSU', 0x1021, 0x1d0f, false, 0x0000, 'AUG-CCITT'],
  ['T10-DIF', 0x8bb7, 0x0000, false, 0x0000],
  ['TELEDISK', 0xa097, 0x0000, false, 0x0000],
  ['TMS37157', 0x1021, 0x89ec, true, 0x0000],
  ['UMTS', 0x8005, 0x0000, false, 0x0000, 'BUYPASS VERIFONE'],
  ['USB', 0x8005, 0xffff, true, 0xffff],
  ['XMODEM', 0x1021, 0x0000, false, 0x0000, 'ACORN LTE V-41-MSB ZMODEM'],
];

export const CATALOGUE: readonly CatalogueModel[] = ENTRIES.map(([name, poly, init, reflected, xorout, aliases]) => ({
  name: `CRC-16/${name}`,
  poly,
  init,
  refin: reflected,
  refout: reflected,
  xorout,
  aliases: aliases?.split(' ') ?? [],
}));

const simplified = (name: string): string =>
  name
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^A-Z\d]/g, '')
    .replace(/^CRC16(?=.)/, '');

/** Finds a model by name or alias, in any letter case, with or without "CRC-16/" and punctuation. */
export function findModel(name: string): CatalogueModel | undefined {
  return CATALOGUE.find((model) =>
    [model.name, ...model.aliases].some((known) => simplified(known) === simplified(name)),
  );
}
