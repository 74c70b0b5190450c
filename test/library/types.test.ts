// The built library's types, as the compiler of a user sees them under `strict`.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

function compilerErrors(files, options = { lib: ['es2023', 'dom'], types: ['node'] }) {
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', ...options };
  const cwd = folderWith({
    ...files,
    'package.json': '{"type":"module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/aacscope'));
  symlinkSync(join(ROOT, 'node_modules/@types'), join(cwd, 'node_modules/@types'));
  const { status, stdout } = spawnSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], {
    cwd,
    encoding: 'utf8',
  });
  return { status, stdout };
}

const NONE = { status: 0, stdout: '' };

test("the manual's examples compile", () => {
  const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
  const examples = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(join(ROOT, page), 'utf8').matchAll(/```[jt]s\n(.*?)```/gs)].map(([, code], at) => [
        `${page}.${at}.ts`,
        code,
      ]),
    )
    .filter(([, code]) => code.includes("from 'aacscope'"));
  expect(examples.length).toBeGreaterThan(5);
  expect(compilerErrors(Object.fromEntries(examples))).toEqual(NONE);
});

test('a status narrows bytes, bytes go into a Blob, and a framing narrows a header', () => {
  const code = `
    import { addAdtsHeader, buildConfig, check, convert, readFrames, removeAdtsHeader, repair } from 'aacscope';
    declare const file: File;
    const { status, bytes, summary } = await repair(file, { signal: AbortSignal.timeout(1) });
    // @ts-expect-error A refused repair has no bytes.
    new Blob([bytes]);
    if (status === 'refused') summary.error.code;
    else new Blob([bytes, (await convert(new Response(bytes))).bytes, buildConfig({ sampleRate: 8000, channels: 1 })]);
    // @ts-expect-error The bytes went to the stream.
    (await repair(file, { output: new WritableStream() })).bytes;
    await check(file.stream(), { config: new ArrayBuffer(2) });
    for await (const frame of readFrames(file, { syntax: true })) {
      new Blob([frame.bytes, addAdtsHeader(removeAdtsHeader(frame.bytes), frame.bytes), frame.syntax[0]?.name ?? '']);
      if (frame.framing === 'adts') frame.header.frameLength satisfies number;
      if (frame.framing === 'loas') frame.header.useSameStreamMux satisfies number;
      if (frame.framing === 'adif') frame.header.bitrate satisfies number;
      if (frame.framing === 'dabplus') frame.header.sbrFlag satisfies number;
      // @ts-expect-error A raw frame need not have this field.
      if (frame.framing === 'raw') frame.header.frameLength satisfies number;
    }`;
  const options = {
    lib: ['es2023', 'dom'],
    types: [],
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
  };
  expect(compilerErrors({ 'use.ts': code }, options)).toEqual(NONE);
});

test('code for release 1.0.0 compiles, with the types of neither the DOM nor Node', () => {
  const code = `
    import { AacscopeError, check, readFrames, repair } from 'aacscope';
    import type { Frame, Input, ReadOptions, RepairOptions, RepairSummary } from 'aacscope';
    declare const [bytes, input, reading, cures]: [Uint8Array, Input, ReadOptions, RepairOptions];
    interface Noted extends Frame { note: string }
    interface Settings extends RepairOptions { folder: string }
    if (!(input instanceof Uint8Array || input instanceof ArrayBuffer)) for await (const chunk of input) chunk.at(0);
    const frames: AsyncGenerator<Frame, void> = readFrames(input, reading);
    for await (const frame of readFrames(bytes)) {
      const { index, offset, length, time, header, decoded, elements, crc, problems } = frame;
      const noted: Noted = { index, offset, length, time, header, decoded, elements, crc, problems, bytes, note: '' };
      const values: number[] = [header.frameLength, header[noted.note], ...Object.values(header)];
    }
    const result: { bytes: Uint8Array | undefined; summary: RepairSummary } = await repair(bytes, cures);
    const { bytes: copy, summary }: Awaited<ReturnType<typeof repair>> = await repair(new ArrayBuffer(0));
    if (copy) await check(copy, { ...reading, name: 'copy', all: true });
    if (summary.status === 'refused') throw new AacscopeError('mine', summary.error?.message ?? '');`;
  expect(compilerErrors({ 'use.ts': code }, { lib: ['es2022'], types: [] })).toEqual(NONE);
});
