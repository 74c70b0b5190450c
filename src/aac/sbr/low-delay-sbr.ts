// This file reads the SBR data of ELD. It has no length, so a fault in it is one of the whole block, and its CRC can be
// checked only after the walk.
import { type SbrElement, sbrElements } from '../element-layout.js';
import { addQuirk } from '../quirk.js';
import type { Walk } from '../syntax/walk.js';
import { sbrChannelPairElement, sbrSingleChannelElement } from './sbr-data.js';
import { crcName, SBR_CRC_BITS, sbrCrc } from './sbr-extension-data.js';
import { sbrHeader } from './sbr-header.js';
import type { SbrPayload } from './state.js';
import { emptySbrValues } from './values.js';

export function lowDelaySbrBlock(walk: Walk): void {
  const { bits, config, block } = walk;
  if (!config.ldSbr || bits.fault) return;
  block.sbr = [];
  for (const element of sbrElements(config.channelConfiguration)) {
    const payload = lowDelaySbrData(walk, element);
    if (payload) block.sbr.push(payload);
  }
}

/** `block.sbrHeaders` holds only the headers that have replaced those of the config. */
function lowDelaySbrData(
  { bits, config, block, channels }: Walk,
  { slot, isPair }: SbrElement,
): SbrPayload | undefined {
  const replacement = block.sbrHeaders[slot];
  const isReplaced = replacement?.coreRate === config.sampleRate && replacement.isPair === isPair;
  const current = (isReplaced ? replacement : config.ldSbr?.headers[slot]) ?? undefined;
  const values = channels && emptySbrValues(slot);

  bits.open('low_delay_sbr_data');
  const bit = bits.position;
  const stored = config.ldSbr?.hasCrc ? bits.field('bs_sbr_crc_bits', SBR_CRC_BITS, crcName) : undefined;
  const start = bits.position;
  const header = bits.flag('bs_header_flag') ? sbrHeader(bits, config.sampleRate, isPair, current) : current;
  if (header) (isPair ? sbrChannelPairElement : sbrSingleChannelElement)(bits, header, config, values);
  bits.close();
  if (bits.fault) return undefined;

  const covered = bits.position - start;
  const crc =
    stored === undefined ? undefined : { bit, bits: covered, stored, computed: sbrCrc(bits.bytes, start, covered) };
  const isIntact = crc?.stored === crc?.computed;
  if (isIntact && header !== current) {
    block.sbrHeaders = Object.assign([...block.sbrHeaders], { [slot]: header });
    // Noise often reads as a header, so without a CRC only the blocks that follow can vouch for a new one.
    if (!crc && header?.key !== config.ldSbr?.headers[slot]?.key)
      addQuirk(block, { kind: 'new-sbr-header', message: 'the blocks that follow do not fit this SBR header', bit });
  }
  return { crc, header: isIntact ? header : undefined, hasPs: false, values, fault: undefined };
}
