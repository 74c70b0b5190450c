import type { SbrHeader, SbrPayload } from '../../sbr/state.js';
import type { SbrValues } from '../../sbr/values.js';
import { CORE_BANDS, QMF_BANDS, QmfSynthesis } from '../../transform/qmf.js';
import type { CoreChannel } from '../core-channel.js';
import type { DecoderFormat } from '../format.js';
import { ParametricStereo } from '../ps/parametric-stereo.js';
import { SbrChannel, sbrTiming } from './sbr-channel.js';

// This file runs SBR and parametric stereo over the core's channels. Channels without SBR data, such as an LFE, go
// through the same filter banks, so that all have one rate and one delay.

export class SbrDecoder {
  readonly #channels: SbrChannel[];
  readonly #stereo: ParametricStereo | undefined;
  readonly #syntheses: QmfSynthesis[];
  /** These are the samples of each channel of the output, which `run` fills. */
  readonly samples: readonly Float64Array[];

  constructor({ config, coreChannels, sampleRate, hasPs }: DecoderFormat) {
    const timing = sbrTiming(config);
    const bands = sampleRate > config.sampleRate ? QMF_BANDS : CORE_BANDS;
    this.#channels = Array.from({ length: coreChannels }, () => new SbrChannel(timing));
    this.#stereo = hasPs ? new ParametricStereo(timing.columns) : undefined;
    this.#syntheses = Array.from(
      { length: hasPs ? 2 : coreChannels },
      () => new QmfSynthesis(timing.design, timing.columns, bands),
    );
    this.samples = this.#syntheses.map(({ samples }) => samples);
  }

  /** Takes up the payloads of a block, and says whether all that have a header in force could be used. */
  accept(payloads: readonly SbrPayload[] = []): boolean {
    let isWhole = true;
    for (const { header, values, fault, crc } of payloads) {
      if (header && values) isWhole = this.#acceptElement(header, values) && isWhole;
      if (header?.ps && values?.ps && !fault) this.#stereo?.accept(values.ps, header.ps);
      if (!header && (fault || crc?.stored !== crc?.computed)) isWhole = false;
    }
    return isWhole;
  }

  run(core: readonly CoreChannel[]): void {
    for (const [at, channel] of this.#channels.entries()) {
      const matrix = channel.run(core[at]!.samples);
      if (!this.#stereo) this.#syntheses[at]!.run(matrix);
      else {
        const right = this.#stereo.run(matrix, channel.usedBands);
        this.#syntheses[0]!.run(matrix);
        this.#syntheses[1]!.run(right);
      }
    }
  }

  /** Keeps step with a block that was accepted and is not decoded. */
  pass(): void {
    for (const channel of this.#channels) channel.finish();
  }

  #acceptElement(header: SbrHeader, values: SbrValues): boolean {
    const channels = this.#channels.slice(values.slot - values.grids.length, values.slot);
    const [tables] = channels.map((channel) => channel.tablesFor(header));
    if (!tables) return false;
    const envelopes = channels.map((channel) => channel.envelopes);
    for (const [at, own] of envelopes.entries()) own.follow(values, at, tables);
    const pair = values.isCoupled ? envelopes : undefined;
    return !channels.map((channel, at) => channel.accept(values, at, tables, pair)).includes(false);
  }
}
