// Reads a stream twice, writes what can be had of it, and checks what it wrote.

import { SAMPLE_RATES } from '../aac/config.js';
import { checkSource } from '../diagnose/check.js';
import type { Report } from '../diagnose/report.js';
import type { Carrier } from '../stream/carriers.js';
import { StreamReader } from '../stream/read.js';
import type { Source } from '../stream/source.js';
import { AacscopeError } from '../text/error.js';
import { list } from '../text/words.js';
import { DabMender } from './mend-dabplus.js';
import { Mender } from './mender.js';
import type { RepairOptions } from './repair-options.js';
import { copyExcept, type Sink } from './sink.js';
import { Ledger, type RepairSummary } from './summary.js';
import { type Survey, survey } from './survey.js';
import { trim } from './trim.js';

type Refusal = NonNullable<RepairSummary['error']>;

/** `open` is told the output's carrier if that is not the input's. Unless the repair is refused, its sink holds the result. */
export async function repairSource(
  source: Source,
  options: RepairOptions,
  open: (carrier?: Carrier) => Sink,
): Promise<RepairSummary> {
  checkOptions(options);
  const found = await survey(source, options.name ?? '-');
  const refused = (error: Refusal): RepairSummary => ({ ...new Ledger(options).summary('refused'), error });
  const refusal = refusalOf(found, options);
  if (refusal) return refused(refusal);

  const ledger = new Ledger(options);
  const sink = open();
  if (options.only) await trim(source, options.only, ledger, sink.write);
  else if (needsNothing(found.report, options)) {
    await copyExcept(source, sink.write);
    return ledger.summary('sound');
  } else {
    const kept = await mend(source, found, options, ledger, sink);
    const loss = lossRefusal(kept, ledger.framesDropped, found.report, options);
    if (loss) return refused(loss);
  }
  const remaining = (await checkSource(sink, { name: 'output' })).findings.filter(
    ({ severity }) => severity === 'error',
  );
  const summary = ledger.summary('repaired');
  if (remaining.length) return { ...summary, status: 'partial', remaining };
  return summary.actions.length ? summary : { ...summary, status: 'sound' };
}

function checkOptions({ sampleRate, only, conceal, stripTags, profile }: RepairOptions): void {
  if (sampleRate !== undefined && !SAMPLE_RATES.includes(sampleRate)) {
    throw new AacscopeError(
      'usage',
      `A header cannot name ${sampleRate} Hz. Choose from ${list(SAMPLE_RATES, 'and')}.`,
    );
  }
  if (only && (conceal || stripTags || sampleRate || profile)) {
    throw new AacscopeError(
      'usage',
      '--only leaves the rest as it is, and so takes no other cure. Repair in two steps.',
    );
  }
}

function needsNothing({ status }: Report, { stripTags, sampleRate, profile }: RepairOptions): boolean {
  return status === 'ok' && !stripTags && !sampleRate && !profile;
}

function refusalOf({ diagnosis, report }: Survey, { sampleRate, profile, only }: RepairOptions): Refusal | undefined {
  if ((sampleRate || profile) && report.format !== 'adts') {
    return {
      code: 'usage',
      message: '--sample-rate and --profile change ADTS headers, and this stream has none. Convert it to ADTS first.',
    };
  }
  const verdict = diagnosis.payloads.verdict();
  if (verdict?.kind === 'encrypted') {
    return {
      code: verdict.kind,
      message: 'The audio is encrypted, and a repair could only drop it all. Get it through a player that has the key.',
    };
  }
  if (verdict?.kind !== 'wrong-sample-rate' || only || verdict.sampleRates.includes(sampleRate ?? 0)) return undefined;
  const rates = list(verdict.sampleRates, 'or');
  return {
    code: verdict.kind,
    message: `The header's rate is wrong, and the payload parses only at ${rates} Hz. Give the right one with --sample-rate.`,
  };
}

/** Returns how many frames were kept. */
async function mend(
  source: Source,
  found: Survey,
  options: RepairOptions,
  ledger: Ledger,
  sink: Sink,
): Promise<number> {
  const mender =
    found.report.format === 'dabplus'
      ? new DabMender(options, ledger, sink.write)
      : new Mender(found.diagnosis, options, ledger, sink.write);
  const editsEveryFrame = options.sampleRate !== undefined || options.profile !== undefined;
  await new StreamReader(source, editsEveryFrame ? {} : { skipWalk: found.isPlain }).readAll((item) =>
    mender.add(item),
  );
  mender.flush();
  return mender.frameCount;
}

function lossRefusal(kept: number, dropped: number, { findings }: Report, options: RepairOptions): Refusal | undefined {
  if (kept > 0 && (options.allowLoss || dropped <= kept)) return undefined;
  const isUnexplained = findings.some(
    ({ code, locations }) => code === 'crc-mismatch' && locations.some(({ cause }) => cause === 'unexplained'),
  );
  const steps = [
    ...(isUnexplained && !options.keepUnexplained
      ? ['--keep-unexplained keeps the frames that parse, without their CRC.']
      : []),
    ...(options.profile || options.sampleRate ? ['The payload may not fit the --profile or --sample-rate given.'] : []),
    kept > 0 ? '--allow-loss writes what is left.' : 'Nothing would be left; "aacscope check" says why.',
  ];
  return {
    code: 'too-much-loss',
    message: `The repair would drop ${dropped} of ${dropped + kept} frames. ${steps.join(' ')}`,
  };
}
