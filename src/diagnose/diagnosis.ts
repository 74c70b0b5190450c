// A diagnosis takes a stream's items one by one, and builds the stream's report from them.

import { AAC_LC, hasElementIds, isWalkable } from '../aac/config.js';
import { objectTypeName } from '../aac/names.js';
import type { Target } from '../framings/framing.js';
import { lengthGuessWarning } from '../framings/true-config.js';
import type { FindingCode } from '../items/finding-code.js';
import { type Frame, hasProblem, type Item, walksCleanly } from '../items/item.js';
import { fileTypeOf, framingOf, PLAYABLE_FRAMINGS, playableTarget } from '../read/formats.js';
import type { StreamInfo } from '../read/info.js';
import { rounded } from '../text/numbers.js';
import { CrcAnalysis } from './crc/analysis.js';
import { type Explanation, isSuspect } from './crc/explanation.js';
import { CrcCounter } from './crc-counts.js';
import { extensionOf, misleads } from './extensions.js';
import { bySeverity, findingOf } from './findings/kinds.js';
import { inPlaceObstacle } from './in-place.js';
import { inputWords } from './input-words.js';
import { MissingCounter } from './missing-audio.js';
import { PayloadSurvey, replaceSymptoms } from './payload-survey.js';
import { isWrongHeader } from './payload-tries.js';
import { RandomAccessCounter } from './random-access.js';
import { ReceptionCounter } from './reception.js';
import { LIST_LIMIT, type Report, SCHEMA_VERSION } from './report.js';
import { rootProblems } from './root-problems.js';
import { NO_SBR_DATA, SbrGaps } from './sbr-gaps.js';
import { changeWords, Segments } from './segments.js';
import { detailsOf, Tallies } from './tally.js';
import { UnusableCounter } from './unusable-audio.js';

export interface ReportOptions {
  /** The input goes by this name in the report and in the commands that the report suggests. */
  name?: string;
  /** If this is set, the report keeps every location and segment, not only the first 100. */
  all?: boolean;
}

export class Diagnosis {
  readonly crc: CrcAnalysis;
  readonly payloads = new PayloadSurvey();
  /** This says that the block length of the audio was guessed, if it was. */
  lengthGuess: string | undefined;
  readonly #name: string;
  readonly #tallies: Tallies<FindingCode>;
  readonly #segments: Segments;
  readonly #missing: MissingCounter;
  readonly #unusable = new UnusableCounter();
  readonly #crcCounter = new CrcCounter();
  /** These two hold the frames that declare Main, SSR or LTP, by object type, and the types whose tools did occur. */
  readonly #declared = new Tallies<number>(1);
  readonly #used = new Set<number>();
  readonly #reception = new ReceptionCounter();
  readonly #sbrGaps = new SbrGaps((place) => this.#tallies.add('damaged-sbr', place, { detail: NO_SBR_DATA }));
  readonly #randomAccess = new RandomAccessCounter();
  #encoder: string | undefined;
  #target: Target | undefined;
  #hasProgram = false;
  #frameCount = 0;
  #blockCount = 0;
  #frameBytes = 0;
  #duration = 0;

  constructor(
    { name = '-', all = false }: ReportOptions,
    onExplained?: (frame: Frame, explanation: Explanation) => void,
  ) {
    this.crc = new CrcAnalysis((frame, explanation) => {
      for (const { code, ...details } of rootProblems(frame, explanation)) this.#tallies.add(code, frame, details);
      this.#unusable.add(frame, explanation);
      onExplained?.(frame, explanation);
    });
    const limit = all ? Number.POSITIVE_INFINITY : LIST_LIMIT;
    this.#name = name;
    this.#tallies = new Tallies(limit);
    this.#missing = new MissingCounter(limit);
    this.#segments = new Segments(limit, (place, from, to) =>
      this.#tallies.add(
        'config-change',
        place,
        this.#segments.count <= limit ? { detail: changeWords(from, to) } : undefined,
      ),
    );
  }

  add(item: Item): void {
    this.#missing.add(item);
    if (item.kind === 'frame') this.#addFrame(item);
    else if (item.code && !('causedBy' in item && item.causedBy)) this.#tallies.add(item.code, item, detailsOf(item));
    if (item.kind === 'group' && item.correction) {
      this.#reception.add(item.length, item.correction);
      if (item.correction.frames === 0) this.#duration = item.time + item.correction.seconds;
    }
    if (item.kind === 'tag' && item.fields.sampleAes) this.payloads.isDeclaredEncrypted = true;
  }

  finish(info: StreamInfo): Report {
    for (const gap of info.cutStart ?? []) this.add(gap);
    this.crc.finish();
    return this.report(info);
  }

  /**
   * Returns the report on what was added so far. Frames with a bad CRC are counted at once, but become findings only
   * when they are explained.
   */
  report(info: StreamInfo): Report {
    const tallies = new Map([...this.#tallies.byKey, ...this.#fileFindings(info).byKey]);
    for (const [objectType, tally] of this.#declared.byKey) {
      if (!this.#used.has(objectType)) tallies.set('unused-profile', tally);
    }
    const causes = this.crc.causes();
    const verdict = this.payloads.verdict();
    replaceSymptoms(tallies, verdict);
    const damagedCount = tallies.get('damaged-frame')?.count ?? 0;
    const findings = [...tallies]
      .map(([code, tally]) =>
        findingOf(code, tally, {
          file: inputWords(this.#name, info.options),
          extension: (this.#target ?? PLAYABLE_FRAMINGS[0]).extension,
          causes,
          verdict,
          lengthGuess: this.lengthGuess,
          failsStatedConfig: info.options?.config !== undefined && damagedCount > this.#frameCount / 2,
          hasVideo: info.container?.hasVideo,
          canKeepVideo: info.container?.hasVideo && !inPlaceObstacle(info, tallies),
          rateGuess: info.container?.rateGuess,
          reception: this.#reception.counts,
        }),
      )
      .sort(bySeverity);
    // Under a wrong header most frames fail to decode, and yet a repair keeps them.
    const unusable = isWrongHeader(verdict) ? this.payloads.unusableUnderTrueHeader() : this.#unusable.sum;
    const missing = this.#missing.sum;
    return {
      schemaVersion: SCHEMA_VERSION,
      input: this.#name,
      format: info.format,
      wrappers: info.wrappers,
      ...(info.pasted && { textForm: info.pasted.form }),
      ...(info.container && { tracks: info.container.tracks }),
      ...(info.station && { station: info.station }),
      status: findings[0]?.severity === 'error' ? 'damaged' : 'ok',
      bytes: info.bytes,
      frameCount: this.#frameCount,
      blockCount: this.#blockCount,
      duration: rounded(this.#duration, 6),
      ...(missing && { missing }),
      ...(unusable && { unusable }),
      bitrate: this.#duration && Math.round((8 * this.#frameBytes) / this.#duration),
      segmentCount: this.#segments.count,
      segments: this.#segments.list(this.#frameCount),
      crc: this.#crcCounter.counts(),
      sbrCrc: { ...this.#crcCounter.sbr },
      ...(this.#reception.counts && { reception: { ...this.#reception.counts } }),
      ...(this.#randomAccess.counts && { randomAccess: { ...this.#randomAccess.counts } }),
      ...(this.#encoder && { encoder: this.#encoder }),
      findings,
    };
  }

  #addFrame(frame: Frame): void {
    this.#target ??= playableTarget(frame.config);
    this.lengthGuess ??= frame.config.rivalConfig && lengthGuessWarning(frame.config);
    this.#frameCount++;
    this.#blockCount += frame.blockCount;
    this.#frameBytes += frame.length;
    this.#duration = frame.time + frame.duration;
    this.#segments.add(frame);
    this.#sbrGaps.add(frame);
    this.#crcCounter.add(frame);
    this.#randomAccess.add(frame);
    this.crc.add(frame);
    if (!frame.causedBy) this.payloads.add(frame);
    if (frame.problems.length > 0 && !isSuspect(frame))
      for (const { code, ...details } of rootProblems(frame)) this.#tallies.add(code, frame, details);
    if (frame.problems.length > 0 && !isSuspect(frame)) this.#unusable.add(frame);
    const framing = framingOf(frame);
    if (framing.configSource?.(frame) === 'later') this.#tallies.add('late-config', frame);
    // Where the walk can be skipped, a frame without blocks is the caller's choice and no limit of ours.
    if (!frame.blocks && !framing.canSkipWalk) this.#tallies.add('not-walked', frame, { detail: unwalkedWords(frame) });
    if (walksCleanly(frame)) this.#addCompatibilityFindings(frame);
  }

  /** Records what the standard allows but players stumble over. */
  #addCompatibilityFindings(frame: Frame): void {
    const { config, blocks = [] } = frame;
    this.#encoder ??= blocks[0]?.encoder;
    if (frame.blockCount > 1 && !hasProblem(frame, 'merged-frames')) this.#tallies.add('multi-block', frame);

    const needsProgram = config.channelConfiguration === 0 && !config.program;
    this.#hasProgram = needsProgram && (this.#hasProgram || blocks.some((block) => block.program));
    if (needsProgram && !this.#hasProgram) this.#tallies.add('missing-pce', frame);

    if (config.objectType === AAC_LC || !hasElementIds(config) || frame.crcStatus === 'mismatch') return;
    this.#declared.add(config.objectType, frame, { detail: objectTypeName(config.objectType) });
    if (blocks.some((block) => block.usesProfileTools)) this.#used.add(config.objectType);
  }

  #fileFindings(info: StreamInfo): Tallies<FindingCode> {
    const tallies = new Tallies<FindingCode>(1);
    const extension = /^https?:/i.test(this.#name) ? '' : extensionOf(this.#name);
    const type = fileTypeOf(info);
    const whole = { index: 0, offset: 0, length: info.bytes, time: 0 };
    if (misleads(extension, type)) {
      const detail = `${type.name} belongs in ${type.extension}, not ${extension}`;
      tallies.add('wrong-extension', whole, { detail });
    }
    if (info.container?.rateGuess) tallies.add('guessed-sample-rate', whole);
    const isPlayable = info.container || PLAYABLE_FRAMINGS.some((framing) => framing === info.framing);
    if (!isPlayable) tallies.add('needs-conversion', whole, { detail: type.name });
    return tallies;
  }
}

function unwalkedWords({ config }: Frame): string {
  if (config.objectType === 0) return 'no config is known that fits it';
  if (config.unreadTool) return `${objectTypeName(config.objectType)} is not read with ${config.unreadTool}`;
  return isWalkable(config)
    ? 'the multiplex has several streams, or payloads of fixed length'
    : `${objectTypeName(config.objectType)} has another syntax`;
}
