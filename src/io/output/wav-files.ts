import { numbered } from '../../diagnose/extensions.js';
import { type SampleFormat, wavHeader, wavStep } from '../../sound/wav.js';
import type { WavPart, WavPiece } from '../../sound/wav-parts.js';
import { AacscopeError } from '../../text/error.js';
import { clock } from '../../text/numbers.js';
import type { Destination, Output } from './output-file.js';
import { checkDestination, destinationAt, isDevice, openOutput, sendToDevice } from './output-file.js';

// This file writes the parts of a decoding to files, which appear together when all are whole, or one part to a pipe.

/** A damaged stream can change its format in every frame. */
const MAX_PARTS = 100;

export interface WavFile {
  path: string;
  part: WavPart;
}

interface WavRequest {
  /** This is the input's name, under which nothing is written. */
  input: string;
  destination: Destination;
  sampleFormat: SampleFormat;
}

export function writeWav(pieces: AsyncIterable<WavPiece>, request: WavRequest): Promise<WavFile[]> {
  checkDestination(request.destination, request.input);
  return (isDevice(request.destination.path) ? writePipe : writeFiles)(pieces, request);
}

async function writePipe(
  pieces: AsyncIterable<WavPiece>,
  { destination, sampleFormat }: WavRequest,
): Promise<WavFile[]> {
  const files: WavFile[] = [];
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const { part, bytes } of pieces) {
      if (files.length === 0) {
        files.push({ path: destination.path, part });
        yield wavHeader(part, sampleFormat);
      } else if (part !== files[0]?.part) {
        throw new AacscopeError(
          'unsupported',
          `The rate or the channels change at ${clock(part.time)}, and a pipe has only one header, so the output ends there. Give -o a file to get every part.`,
        );
      }
      yield bytes.slice();
    }
  }
  await sendToDevice(chunks(), destination);
  return files;
}

async function writeFiles(pieces: AsyncIterable<WavPiece>, request: WavRequest): Promise<WavFile[]> {
  const { sampleFormat } = request;
  const files: (WavFile & { output: Output })[] = [];
  const close = (): void => {
    for (const { output } of files) output.close();
  };
  process.on('exit', close);
  try {
    for await (const { part, bytes } of pieces) {
      if (part !== files.at(-1)?.part) {
        const destination = destinationOfPart(files.length + 1, request);
        files.push({ path: destination.path, part, output: openOutput(destination) });
        files.at(-1)?.output.write(wavHeader(part, sampleFormat, 0));
      }
      files.at(-1)?.output.write(bytes);
    }
    for (const { part, output } of files) {
      const dataBytes = part.sampleCount * wavStep(part, sampleFormat);
      // A chunk of an odd size is followed by a byte that it does not count.
      output.write(new Uint8Array(dataBytes % 2));
      output.replaceStart(wavHeader(part, sampleFormat, dataBytes));
    }
    for (const { output } of files) await output.commit();
    return files;
  } finally {
    process.off('exit', close);
    close();
  }
}

function destinationOfPart(number: number, { input, destination: first }: WavRequest): Destination {
  if (number === 1) return first;
  if (number > MAX_PARTS)
    throw new AacscopeError(
      'limit',
      `The rate or the channels change over ${MAX_PARTS} times. Choose a part with --time.`,
    );
  const destination = destinationAt(numbered(first.path, number), { force: first.force, stdio: first.stdio });
  checkDestination(destination, input);
  return destination;
}
