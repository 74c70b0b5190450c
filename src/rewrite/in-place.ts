// A repair in place overwrites bad samples and wrong offsets, and leaves every other byte of the container as it is.

import type { AudioConfig } from '../aac/config.js';
import type { ModelBlock } from '../aac/er-stand-in.js';
import { copyOf } from '../bits/bytes.js';
import { inPlaceObstacle } from '../diagnose/in-place.js';
import { type Frame, hasProblem, type Item } from '../items/item.js';
import type { Patch } from '../items/patch.js';
import { randomAccessTo, type Source } from '../items/source.js';
import type { ConcealMethod } from '../playout/conceal/concealer.js';
import { Concealer } from '../playout/conceal/concealer.js';
import { silenceLike } from '../playout/conceal/repeater.js';
import type { Setup } from '../playout/setups.js';
import { containerOf } from '../read/formats.js';
import { open, readEach } from '../read/open.js';
import type { Task } from '../read/task.js';
import { AacscopeError } from '../text/error.js';
import type { Refusal } from './refusals.js';
import { concealMethodOf, type RepairOptions } from './repair-options.js';
import type { RepairLog } from './summary.js';
import type { Survey } from './survey.js';

type BadSample = Pick<Frame, 'index' | 'offset' | 'length' | 'config'> & { standIn?: Uint8Array | undefined };

/** Returns the patches that mend the file, in order, or the reason why there are none. */
export async function inPlacePatches(
  source: Source,
  task: Task,
  found: Survey,
  options: RepairOptions,
  log: RepairLog,
): Promise<Patch[] | Refusal> {
  const { report, info } = found;
  const obstacle = inPlaceObstacle(info, new Map(report.findings.map((finding) => [finding.code, finding])));
  if (obstacle) return refusal(obstacle);
  const damage = new Damage(log, concealMethodOf(options) ?? 'silence', found.setups);
  await readEach(open(source, task), (item) => damage.add(item));
  damage.flush();
  const file = await randomAccessTo(source);
  try {
    const trackId = report.tracks?.find(({ selected }) => selected)?.id;
    const { shift, samples } = damage;
    const patching = containerOf(report)?.indexPatches?.(file, { trackId, shift, samples });
    const index = patching ? await task.run(patching) : [];
    return [...index, ...samples.map((sample) => damage.patch(sample))].sort((a, b) => a.offset - b.offset);
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    return refusal(error.code === 'unsupported' ? error.message : 'the index of one of its tracks cannot be read');
  } finally {
    file.close?.();
  }
}

function refusal(obstacle: string): Refusal {
  return {
    code: 'unsupported',
    message: `The file cannot be mended where it lies: ${obstacle}. Without --keep-container, repair writes the audio alone, and with -o audio.m4a as an M4A file.`,
  };
}

/** This collects what must be overwritten, and logs it. */
class Damage {
  shift = 0;
  readonly samples: BadSample[] = [];
  readonly #log: RepairLog;
  readonly #models = new Map<AudioConfig, ModelBlock>();
  readonly #method: ConcealMethod;
  readonly #concealer: Concealer;
  /** A bad sample waits for the next, which an estimate is held against. */
  #waiting: Frame | undefined;

  constructor(log: RepairLog, method: ConcealMethod, setups: readonly Setup[]) {
    this.#log = log;
    this.#method = method;
    this.#concealer = new Concealer(method, setups);
  }

  add(item: Item): void {
    if (item.kind === 'event' && item.code === 'wrong-offsets') {
      this.shift = item.shift ?? 0;
      this.#log.add({ code: item.code, action: 'corrected' }, item, { detail: item.detail });
    }
    if (item.kind !== 'frame') return;
    this.#replaceWaiting(item);
    const { config, bytes, blocks: [block] = [] } = item;
    if (hasProblem(item, 'damaged-frame')) this.#waiting = item;
    else if (block) {
      this.#concealer.keep(item);
      if (!this.#models.has(config)) this.#models.set(config, { bytes: copyOf(bytes), block, config });
    }
  }

  flush(): void {
    this.#replaceWaiting(undefined);
    this.#concealer.flush();
  }

  #replaceWaiting(next: Frame | undefined): void {
    const frame = this.#waiting;
    if (!frame) return;
    this.#waiting = undefined;
    const { index, offset, length, config } = frame;
    const estimate = this.#concealer.estimate(frame, next);
    const sample: BadSample = { index, offset, length, config, standIn: estimate?.bytes };
    this.samples.push(sample);
    this.#log.discard(1, frame.duration);
    if (estimate) {
      this.#concealer.keep({ ...frame, bytes: estimate.bytes });
      this.#log.addEstimate('damaged-frame', frame, estimate.bit);
      return;
    }
    this.#log.add({ code: 'damaged-frame', action: 'concealed' }, frame);
    this.#concealer.conceal({
      frames: 1,
      room: length,
      fill: ({ block, kind }) => {
        if (this.#method !== 'silence' && block.length === length) sample.standIn = block;
        this.#log.addStandIn('damaged-frame', kind);
      },
    });
  }

  patch({ index, offset, length, config, standIn }: BadSample): Patch {
    const model = this.#models.get(config);
    const insert = standIn ?? (model && silenceLike(model, length));
    if (insert) return { offset, length, insert };
    const why = model ? 'is too small to hold a silent one' : 'has no intact one like it to show its channels';
    throw new AacscopeError('unsupported', `frame ${index} ${why}`);
  }
}
