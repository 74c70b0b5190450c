// This file reads a capture until a track is chosen, and then goes on to hand that track's data over as it comes.

import type { Reader } from '../../items/byte-window.js';
import type { TransportEvent } from '../../items/transport-event.js';
import type { ContainerInput, Demuxer } from '../container.js';
import { Catalogue } from './catalogue.js';
import { Dissector } from './dissector.js';
import { asCaptured, PacketNumbers } from './excerpt.js';
import { btsnoopSyntax } from './files/btsnoop.js';
import { pcapSyntax } from './files/pcap.js';
import { pcapngSyntax } from './files/pcapng.js';
import { type CaptureSyntax, readCaptureFile } from './files/records.js';
import { isBtsnoop, pcapOrder } from './files/signatures.js';
import { Scene } from './scene.js';

export function* openCapture(given: ContainerInput): Reader<Demuxer> {
  const scene = new Scene(given);
  const [dissector, catalogue, numbers] = [
    new Dissector(scene),
    new Catalogue(scene, given.track),
    new PacketNumbers(),
  ];
  const reader = readCaptureFile(given.input, syntaxOfFile(given.head), (packet, offset) => {
    [scene.seconds, scene.offset] = [packet.seconds ?? scene.seconds, offset];
    numbers.add(offset);
    dissector.add(packet);
    catalogue.update();
  });
  const readOn = (): IteratorResult<unknown, TransportEvent | undefined> => {
    const step = reader.next();
    if (!step.done) return step;
    dissector.end();
    catalogue.finish();
    // The record that cannot be read has a number too.
    if (step.value) numbers.add(step.value.offset);
    return step;
  };
  let step = readOn();
  for (; !catalogue.chosen && !step.done; step = readOn()) yield;
  const { chosen, tracks } = catalogue;
  if (!chosen) throw catalogue.refusal(numbers.count);
  return {
    tracks,
    hasVideo: scene.hasVideo,
    capture: {
      carried: chosen.carried,
      fmtpLine: chosen.fmtpLine,
      isOpenAt: (edge) => !chosen.hasEdge?.(edge) && !(edge === 'end' && step.value),
      adopt: (item) => asCaptured(item, numbers),
    },
    *demux(_, output) {
      const pump = chosen.start(output);
      for (; !step.done; step = readOn()) {
        pump(false);
        yield;
      }
      pump(true);
      if (step.value) output.addEvent(step.value);
    },
  };
}

export function syntaxOfFile(head: Uint8Array): CaptureSyntax {
  if (isBtsnoop(head)) return btsnoopSyntax();
  return pcapOrder(head) ? pcapSyntax() : pcapngSyntax();
}
