import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AacscopeError } from '../../src/text/error.js';
import { readPasted } from '../../src/text/pasted/read-pasted.js';

const hex = (bytes) => Buffer.from(bytes).toString('hex');
const read = (text) => hex(readPasted(text)?.bytes ?? []);
const pairs = (bytes, separator = ' ') => hex(bytes).match(/../g).join(separator);
const shown = (bytes) =>
  Buffer.from(bytes)
    .toString('latin1')
    .replace(/[^ -~]/g, '.');
const noise = Buffer.from(Array.from({ length: 48 }, (_, at) => (255 + at * 241) % 256));
const sample = Buffer.concat([noise, Buffer.alloc(80), Buffer.from('ab cd ef 01 23 45 67 8')]);

function readOrRefused(text) {
  try {
    return readPasted(text);
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
  }
}

for (const command of [
  ...['', ' -g1', ' -g4', ' -g0', ' -c7', ' -p', ' -i', ' -e', ' -b', ' -u', ' -a', ' -d'].map(
    (flags) => `xxd${flags}`,
  ),
  ...['', ' -C', ' -x', ' -b'].map((flags) => `hexdump${flags}`),
  ...[
    '',
    ' -x',
    ' -b',
    ' -tx4',
    ' -Ax -tx1z',
    ' -Ad -tx1',
    ' -tu1',
    ' -td1',
    ' -v -An -tx1',
    ' -v -An -tx1z',
    ' -v -An -tu1',
  ].map((flags) => `od${flags}`),
]) {
  const [tool, ...flags] = command.split(' ');
  test(`the output of ${command}`, ({ skip }) => {
    skip(Boolean(spawnSync(tool, { input: '' }).error), `${tool} is not installed`);
    for (const input of [sample, sample.subarray(0, -1), sample.subarray(0, 130)]) {
      const output = spawnSync(tool, flags, { input, encoding: 'utf8' }).stdout;
      expect(read(output)).toBe(hex(input));
      expect(read(`\ufeff\`\`\`\n$ ${command} a.aac\n${output}\`\`\`\n`.replaceAll('\n', '\r\n'))).toBe(hex(input));
    }
  });
}

test.each([
  'fff15\n0800261',
  'ff f1 50 80 2 61',
  '[-1, -15, 80, -128, 2, 97]',
  'Uint8Array(6) [ 255, 241, 80, 128, 2, 97 ]',
  '<Buffer ff f1 50 80 02 61>',
  "data = bytearray(b'\\xff\\xf1P\\x80\\x02a')",
  "bytes.fromhex('fff150800261')",
  'byte[] a = { (byte) 0xFF, (byte) 0xF1, 0x50, /* 1, 2 */ -128, 2, 0x61 };',
  'let a: [u8; 6] = [0xffu8, 0xf1, 0x50, 0x80, 0x02, 0x61];',
  'a := []byte{0xff, 0xf1, 0x50, 0x80, 0x2, 0x61}',
  'unsigned char a[] = {\n 0xff, 0xf1, 0x50, 0x80, 0x02, 0x61\n};\nunsigned int a_len = 6;',
  '0x7fffffffe000 <a>:\t0xff\t0xf1\t0x50\t0x80\n0x7fffffffe004 <a+4>:\t0x02\t0x61',
  '12:00:01.5 IP a > b: UDP, length 6\n\t0x0000:  fff1 5080 0261',
  '   Path: C:\\a\n\n           00 01 02 03 04 05 06 07 08 09\n\n00000000   FF F1 50 80 02 61     ÿñP..a',
  'I (31) rx: 0x3ffb0000   ff f1 50 80  |..P.|\nI (32) rx: 0x3ffb0004   02 61  |.a|',
  '[    9.100] rx: 00000000: ff f1 50 80  ..P.\n[10009.200] rx: 00000004: 02 61  .a',
  '12-23 10:00:00.123  1234  1234 D Aac: ff f1 50 80\n12-23 10:00:00.124  1234  1234 D Aac: 02 61',
  '12:00:01 ff f1 50 80\n12:00:02 02 61',
  '<fff15080 0261>',
  '<<255,241,80,128,2,97>>',
  '{"type":"Buffer","data":[255,241,80,128,2,97]}',
  "Buffer.from('//FQgAJh', 'base64')",
  'a = base64.b64decode(b"//FQgAJh")',
  '20000004 = FF F1 50 80\n20000008 = 02 61',
  '0000 - ff f1 50 80-02 61   ..P..a',
  '   0: ff f1 50 80\n   4: 02 61',
  '  +---+\n  | 0 1 2 3 4 5 6 7 |\n+--+--+\n|00000000| ff f1 50 80 02 61    |..P..a              |\n+--+--+',
  'Hi,\nthis frame fails:\n\nff f1 50 80\n02 61\n\nThanks!',
  '10:00:01 INFO aac: ff f1 50 80\n10:00:02 DEBUG aac: 02 61',
  '[INFO ] aac: ff f1 50 80\n[DEBUG] aac: 02 61',
  'I (10) aac: ff f1 50 80\nD (11) aac: 02 61',
  'data:audio/aac;base64,//FQgAJh',
])('%j', (text) => {
  expect(read(text)).toBe('fff150800261');
});

test.each([
  ['0000  ff f1 50 80\n0004  02 61 00 00\n000c  01 02', /line 3 follows a gap of 4 bytes/],
  ['0000  ff f1 50 80\n*', /line 2 stands for repeated rows/],
  ['0000  ff f1 50 80\n*\nfffffff0', /line 2 stands for repeated rows/],
  ['0000  ff f1 50 80\n0004  zz 61', /line 2/],
  ['0x1000: 0x8050f1ff 0x00006102\n0x1008: 0x00000001', /line 1 .*byte order/],
  ['<Buffer ff f1 ... 20 more bytes>', /leaves out the end/],
  ['uint8_t a[4] = { 1, 2, 3 };', /declares 4 bytes/],
  ['[255, 241,\n300]', /line 2 .*no byte/],
  ['12 5 33 80', /decimal or unpadded hex/],
  ['rx: ff f1 50 80\nrx: 02 6', /line 2/],
  ['RX: ff f1 50 80\nTX: 01 02 03 0a', /line 2 has another tag/],
  ['uart0: ff f1 50 80\nuart1: a1 02 03 0a', /line 2 has another tag/],
  ['RX 0000: ff f1 50 80\nTX 0000: 01 02 03 0a', /line 2 has another tag/],
  ['RX:\n0000: ff f1 50 80\nTX:\n0000: 01 02 03 0a', /line 3 has another tag/],
  ['RX data=[255, 241]\nTX data=[1, 2]', /line 2 has another tag/],
  [`RX: ${noise.toString('base64')}\nTX: ${noise.toString('base64')}`, /line 2 has another tag/],
  [`rx: ${noise.toString('base64')}\nrx: done`, /line 2 .*a word or base64/],
  ['f0ff 8050 c222 7874\n*\n5a5a 5e5a', /line 2 stands for repeated rows, and no address/],
  ['This fails:\nff f1 50 80 02 61 00 11\n22 3O\nThanks', /"O".*line 3/],
  ['ff f1 50 80 02 61 00 11 22 33 44\n55 thanks', /line 2/],
  ['FF F1 5O 80 02 61 00 11', /"O"/],
])('%j is refused', (text, message) => {
  expect(() => readPasted(text)).toThrow(message);
});

test.each([
  '',
  'Hello, this is a note.',
  '#EXTM3U\n#EXTINF:10,\na.aac\n',
  '[playlist]\nFile1=a.aac',
  '{"a": [1, 2, 3]}',
  'recordings/monday/morning',
])('%j is not bytes', (text) => {
  expect(readPasted(text)).toBeUndefined();
});

const layouts = fc.record({
  bytes: fc.oneof(
    fc.uint8Array({ minLength: 8, maxLength: 90 }),
    fc.stringMatching(/^[a-f0-9 ]{8,60}$/).map((text) => Buffer.from(text)),
  ),
  width: fc.constantFrom(8, 16, 32),
  prefix: fc.constantFrom('', 'I (120) rx: ', '[  1.50] '),
  address: fc.constantFrom('', ': ', '  ', ' = ', ' - ', '| '),
  padding: fc.constantFrom('0', ' '),
  radix: fc.constantFrom(8, 10, 16),
  text: fc.constantFrom(undefined, '', '|'),
});

function print({ bytes, width, prefix, address, padding, radix, text }) {
  return Array.from({ length: Math.ceil(bytes.length / width) }, (_, at) => {
    const row = bytes.subarray(at * width, (at + 1) * width);
    const offset = address && (at * width).toString(radix).padStart(6, address === ': ' ? padding : '0') + address;
    return prefix + offset + pairs(row).padEnd(3 * width + 1) + (text === undefined ? '' : text + shown(row) + text);
  }).join('\n');
}

test('bytes in any layout are read back or refused', () => {
  fc.assert(
    fc.property(layouts, (layout) => {
      const pasted = readOrRefused(print(layout));
      if (pasted) expect(hex(pasted.bytes), print(layout)).toBe(hex(layout.bytes));
    }),
    { numRuns: 1500 },
  );
});

test('bytes inside a call, a log line or a message are read back', () => {
  const base64 = (bytes) => Buffer.from(bytes).toString('base64');
  const enclosures = fc.constantFrom(
    (bytes) => `atob("${base64(bytes)}");`,
    (bytes) => `2024-01-02 10:11:12 rx ${base64(bytes)}`,
    (bytes) => `<<${bytes.join(',')}>>`,
    (bytes) => `<${hex(bytes)}>`,
    (bytes) => JSON.stringify(Buffer.from(bytes), null, 2),
    (bytes) => `This one fails:\n${pairs(bytes)}\nAny ideas?`,
  );
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 20 }), enclosures, (tail, enclose) => {
      const bytes = Buffer.concat([noise, tail]);
      expect(read(enclose(bytes))).toBe(hex(bytes));
    }),
  );
});

test('a damaged paste gets bytes or a refusal, and no other error', () => {
  fc.assert(
    fc.property(layouts, fc.nat(200), fc.string(), (layout, at, damage) => {
      const text = print(layout);
      expect(() => readOrRefused(text.slice(0, at) + damage + text.slice(at + 3))).not.toThrow();
    }),
    { numRuns: 500 },
  );
});

test('a last cell that spells the bytes before it is still a byte', () => {
  expect(read('20 20 33 20 20 20 35 35')).toBe('2020332020203535');
});
