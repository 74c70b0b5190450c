// This file hands each packet of a capture up through the layers, to the stream that it belongs to.

import type { CapturedPacket } from './files/records.js';
import { ACL_READERS, L2capJoiner } from './network/bluetooth.js';
import { Fragments } from './network/fragments.js';
import { type Datagram, datagramOf } from './network/ip.js';
import { ipPacketOf, unreadLinkName } from './network/link.js';
import { type Route, routeOf, wayBack } from './network/route.js';
import { TcpReassembler, tcpSegmentOf } from './network/tcp.js';
import { type Payload, partOf, sentLength } from './payload.js';
import { RecentEntries } from './recent.js';
import { UNREAD } from './refusal.js';
import { RtpSources } from './rtp/sources.js';
import { MAX_FLOWS, type Scene } from './scene.js';
import { A2dp } from './sessions/a2dp.js';
import type { StreamDescription } from './sessions/descriptions.js';
import { messageHeaderOf } from './sessions/message.js';
import { announcedSdp } from './sessions/sap.js';
import { TcpSession } from './sessions/tcp-session.js';
import { isTransportDatagram, TransportDatagrams } from './transport-datagrams.js';

interface Direction {
  tcp: TcpReassembler;
  session: TcpSession;
}

export const PROTOCOL = { tcp: 6, udp: 17 };
/** These protocols are IP in IP, IPv6 in IP, GRE and ESP. */
const TUNNELS = [4, 41, 47, 50];
export const UDP_HEADER_BYTES = 8;
/** All holes in TCP together hold back no more than this. */
const MAX_HELD_BYTES = 32 * 1024 * 1024;

export class Dissector {
  readonly #scene: Scene;
  readonly #sources: RtpSources;
  readonly #a2dp: A2dp;
  readonly #l2cap = new L2capJoiner();
  readonly #fragments = new Fragments();
  readonly #transportStreams = new RecentEntries<TransportDatagrams>(MAX_FLOWS, ({ file }) => file.state !== 'chosen');
  readonly #directions = new RecentEntries<Direction>(MAX_FLOWS, ({ tcp, session }) => {
    if (!session.isChosen) this.#counting(tcp, () => tcp.end());
    return !session.isChosen;
  });
  #heldBytes = 0;

  constructor(scene: Scene) {
    this.#scene = scene;
    this.#sources = new RtpSources(scene);
    this.#a2dp = new A2dp(scene, this.#sources);
  }

  add(packet: CapturedPacket): void {
    const { linkType, data, flags = 0 } = packet;
    const readAcl = ACL_READERS[linkType];
    if (data.snapped > 0) this.#scene.hasSnapped = true;
    if (readAcl) {
      const acl = readAcl(data, flags);
      const l2cap = acl && this.#l2cap.add(acl);
      if (l2cap) this.#a2dp.add(l2cap);
      return;
    }
    const ip = ipPacketOf(packet);
    const datagram = ip && datagramOf(ip);
    if (datagram) this.#addDatagram(datagram);
    else this.#scene.note(unreadLinkName(linkType));
  }

  /** Hands on all that still waits for a packet that will not come. */
  end(): void {
    for (const { tcp } of this.#directions.values()) tcp.end();
    this.#sources.end();
  }

  #addDatagram(datagram: Datagram): void {
    const payload = this.#fragments.add(datagram, this.#scene.seconds);
    if (!payload) return;
    const { protocol } = datagram;
    if (protocol === PROTOCOL.udp) this.#addUdp(routeOf(datagram, payload.bytes), partOf(payload, UDP_HEADER_BYTES));
    else if (protocol === PROTOCOL.tcp) this.#addTcp(routeOf(datagram, payload.bytes), payload);
    else if (TUNNELS.includes(protocol)) this.#scene.note(UNREAD.tunnel);
  }

  #addUdp(route: Route, payload: Payload): void {
    const [{ name }, { descriptions }] = [route, this.#scene];
    const describe = (type: number): StreamDescription | undefined => descriptions.describe(route, type);
    const known = this.#transportStreams.get(name);
    if (known) known.add(payload);
    else if (this.#sources.add(payload, { name, key: name, describe })) return;
    else if (isTransportDatagram(payload))
      this.#transportStreams.set(name, new TransportDatagrams(this.#scene, 'UDP', name)).add(payload);
    else this.#addSignal(route, payload.bytes);
  }

  #addSignal(route: Route, bytes: Uint8Array): void {
    const { descriptions } = this.#scene;
    const [header, sdp] = [messageHeaderOf(bytes), announcedSdp(bytes)];
    if (header) descriptions.addMessage(header, bytes.subarray(header.length), route);
    else if (sdp) descriptions.announce(sdp, route);
    this.#scene.note(header?.protocol ?? (sdp && 'SAP'));
  }

  #addTcp(route: Route, payload: Payload): void {
    const segment = tcpSegmentOf(payload);
    if (!segment) return;
    const { seconds } = this.#scene;
    const { sequence, acknowledged, opens, data } = segment;
    const peer = this.#heldBytes > 0 ? this.#directions.get(wayBack(route).name)?.tcp : undefined;
    if (peer && acknowledged !== undefined) this.#counting(peer, () => peer.acknowledge(acknowledged, seconds));
    let known = this.#directions.get(route.name)?.tcp;
    if (known ? opens && sequence !== known.firstSequence : opens || sentLength(data) > 0) {
      const [earlier, session] = [known, new TcpSession(route, opens, this.#scene, this.#sources)];
      if (earlier) this.#counting(earlier, () => earlier.end());
      known = this.#directions.set(route.name, { tcp: new TcpReassembler(sequence, session), session }).tcp;
    }
    const tcp = known;
    if (!tcp) return;
    this.#counting(tcp, () => tcp.add(segment, seconds));
    if (this.#heldBytes > MAX_HELD_BYTES) this.#counting(tcp, () => tcp.flush());
  }

  /** Keeps the sum of what all directions hold, while one of them does some work. */
  #counting(tcp: TcpReassembler, work: () => void): void {
    this.#heldBytes -= tcp.heldBytes;
    work();
    this.#heldBytes += tcp.heldBytes;
  }
}
