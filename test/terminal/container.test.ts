import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { COMMAND, folderWith } from '../support/command.js';
import { fixture, fixturePath, framesOf, join } from '../support/streams.js';
import { openTerminal } from '../support/terminal.js';
import { transport } from '../support/transport.js';

describe.each([
  [80, 24],
  [120, 40],
])('at %ix%i', (columns, rows) => {
  /** Returns a function that types keys, and waits for the screen to show something. */
  async function open(path, cwd) {
    const terminal = openTerminal(process.execPath, [COMMAND, path], { columns, rows, cwd });
    onTestFinished(() => terminal.child.kill('SIGKILL'));
    await terminal.shows('q quit');
    return (keys, wanted) => {
      terminal.type(keys);
      return terminal.shows(wanted);
    };
  }

  test("an MP4 file shows a sample's entries, its outline, and the field that a finding is about", async () => {
    const bytes = Buffer.from(fixture('lc-mono.m4a'));
    bytes[bytes.indexOf('stts') + 11] += 9;
    const type = await open('a.m4a', folderWith({ 'a.m4a': bytes }));
    await type(':2\r6', `entry_size ${framesOf('lc-mono.aac')[2].length - 7} · sample 3`);
    await type('\rgl', /▾ outline[\s\S]*▸ moov · the index/);
    await type(`\t${'l'.repeat(8)}`, /›0008 .*major_brand[\s\S]*›4D 34 41 20/);
    await type('4\r', /›42F4 .*entry_count 10 ✗ damaged-box[\s\S]*Bytes ─ entry_count at 0x42F4/);
  });

  test('a transport stream shows the packets of a frame, and t changes the track', async () => {
    const tracks = ['lc-mono.aac', 'lc-stereo.aac'].map((name) => ({ bytes: fixture(name) }));
    const type = await open('a.ts', folderWith({ 'a.ts': join(transport(tracks)) }));
    await type('6', /mono[\s\S]*transport_packet · PID \d+, this track[\s\S]*continuity_counter/);
    await type('t', /stereo[\s\S]*\[6 Container\][\s\S]*transport_packet[\s\S]*This is track 1/);
    await type('t', /mono[\s\S]*This is track 0/);
  });

  test('a capture shows its layers, and lost packets lead to the sequence number', async () => {
    const type = await open(fixturePath('camera.pcap'));
    await type('j6', /IPv4 · 192.0.2.10 to 192.0.2.20[\s\S]*RTP · number 65529/);
    await type('n', /sequence_number \d+ ✗ lost-packets/);
  });

  test('a file without audio opens on its container, and its names stay text', async () => {
    const bytes = join('RIFF\x20\0\0\0AVI LIST\x14\0\0\0INFOINAM\x08\0\0\0a\x1b[2Jb\0\0');
    const type = await open('a.avi', folderWith({ 'a.avi': bytes }));
    await type('', /no audio can be read[\s\S]*\[6 Container\][\s\S]*▸ RIFF/);
    await type('jl/INFO\rl/INAM\rl', 'text · "a\\x1b[2Jb"');
  });

  test('nothing that matters is cut, and the Spectrum tab has the waveform', async () => {
    const type = await open(fixturePath('tour.aac'));
    const screen = await type('', /1 bad[\s\S]*w repair/);
    expect(screen).toMatch(/4 Findings +5 Spectrum +6 Container[\s\S]*QQQQQQQQ QQQQQQQQ[\s\S]*copyright_id_start/);
    expect(screen).not.toContain('…');
    expect(await type('4', 'The stream is damaged')).toMatch(/missing at[^…]*0:03\.25/);
    await type('?', /Move[\s\S]*Find[\s\S]*Quit[\s\S]*Any key closes/);
    await type('x:112\rs', /Waveform +peak -\d/);
  });

  test('W writes what its prompt says: a repair, a range, and its sound', async () => {
    const frames = framesOf('lc-mono.aac');
    const cwd = folderWith({ 'a.aac': join(frames) });
    const type = await open('a.aac', cwd);
    expect(await type('', '✓ intact')).not.toContain('w repair');
    await type('W', 'f format automatic  c conceal repeat  k keep container no');
    await type('fff\r', 'Wrote aac_repair/a.m4a');
    await type(':3\r<:9\r>W', 'Write frames 3 to 9?');
    await type('\r', 'Wrote a.frames-3-9.aac');
    await type('Wffff\r', 'Wrote a.frames-3-9.wav');
    expect(readFileSync(`${cwd}/a.frames-3-9.aac`)).toEqual(join(frames.slice(3, 10)));
    const wav = readFileSync(`${cwd}/a.frames-3-9.wav`);
    expect(wav.readUInt32LE(wav.indexOf('data') + 4)).toBe(7 * 1024 * 2);
    expect(readdirSync(`${cwd}/aac_repair`)).toEqual(['a.m4a']);
  });
});
