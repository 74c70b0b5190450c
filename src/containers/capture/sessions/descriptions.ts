// This file keeps what the sessions of a capture have announced, and says which of it describes a stream. Two cameras use
// the same payload type, so the endpoints decide.

import { latin1 } from '../../../text/decode.js';
import { type Route, wayBack } from '../network/route.js';
import { RecentEntries } from '../recent.js';
import type { MessageHeader } from './message.js';
import { aacEncodingOf, type MediaFormat, type Medium, mediaOf } from './sdp.js';

export interface StreamDescription {
  format: MediaFormat;
  /** The stream's own endpoints were announced. Otherwise only its hosts and its payload type fit. */
  isCertain: boolean;
}

interface Announcement {
  medium: Medium;
  /** The description went between these hosts. */
  hosts: readonly string[];
  /** RTSP has set the medium up on these ports, or on this channel of its own connection. */
  ports: number[];
  channel?: { routes: readonly string[]; number: number };
}

const MAX_ANNOUNCEMENTS = 1024;
const MAX_SETUPS = 256;
const FIRST_DYNAMIC_TYPE = 96;

export class Descriptions {
  /** The latest comes first. */
  #announcements: Announcement[] = [];
  /** These are the addresses of the SETUP requests that await their replies. */
  readonly #setups = new RecentEntries<string>(MAX_SETUPS);
  readonly #stated: Medium[];

  /** `stated` is the description that the user gave, which holds over those of the capture. */
  constructor(stated = '') {
    this.#stated = mediaOf(stated);
  }

  announce(sdp: string, { source, destination }: Route): void {
    const media = mediaOf(sdp).filter(({ kind }) => kind);
    const fresh = media.map((medium) => ({ medium, hosts: [source, destination], ports: [medium.port] }));
    this.#announcements = [...fresh, ...this.#announcements].slice(0, MAX_ANNOUNCEMENTS);
  }

  /** Takes a message of RTSP or SIP. */
  addMessage({ method, address = '', status, field }: MessageHeader, body: Uint8Array, route: Route): void {
    const text = latin1(body);
    if (/^m=/m.test(text)) this.announce(text, route);
    if (method === 'SETUP') this.#setups.set(`${route.name} ${field('cseq')}`, address);
    const transport = status === 200 && field('transport');
    const requested = transport && this.#setups.get(`${wayBack(route).name} ${field('cseq')}`);
    if (requested) this.#setUp(requested, transport, route);
  }

  /** `channel` is given for RTP that is interleaved in the RTSP connection itself. */
  describe(route: Route, payloadType: number, channel?: number): StreamDescription | undefined {
    const isAt = ({ port }: Medium): boolean => port === route.destinationPort;
    const stated = formatIn(this.#stated.filter(isAt), payloadType);
    if (stated) return { format: stated, isCertain: true };
    const related = this.#announcements.filter((announcement) => concerns(announcement, route));
    const own = related.filter((announcement) => isOwn(announcement, route, channel)).map(({ medium }) => medium);
    const certain = formatIn(own, payloadType) ?? onlyFormat(own.slice(0, 1), payloadType);
    const statedAac = this.#stated.flatMap(({ formats }) => formats.filter(aacEncodingOf));
    const overruling = statedAac.find((format) => format.payloadType === payloadType) ?? statedAac[0];
    if (overruling && payloadType >= FIRST_DYNAMIC_TYPE && (!certain || aacEncodingOf(certain)))
      return { format: overruling, isCertain: certain !== undefined };
    const format =
      certain ??
      formatIn(
        related.map(({ medium }) => medium),
        payloadType,
      );
    return format && { format, isCertain: format === certain };
  }

  #setUp(address: string, transport: string, route: Route): void {
    const related = this.#announcements.filter((announcement) => concerns(announcement, route));
    const isControlled = ({ medium: { control } }: Announcement): boolean => {
      const end = control?.replace(/^rtsps?:\/\/[^/]*|^\//i, '').replace(/\/$/, '');
      return end !== undefined && address.replace(/\/$/, '').endsWith(end);
    };
    const described = related.find(isControlled);
    if (!described) return;
    const ports = [...transport.matchAll(/port=(\d+)/gi)].map(([, port]) => Number(port));
    const [, number] = /interleaved=(\d+)/i.exec(transport) ?? [];
    const [, group] = /destination=([\w.:]+)/i.exec(transport) ?? [];
    const routes = [route.name, wayBack(route).name];
    this.#announcements.unshift({
      medium: { ...described.medium, address: group ?? described.medium.address },
      hosts: described.hosts,
      ports,
      ...(number && { channel: { routes, number: Number(number) } }),
    });
    this.#announcements.splice(MAX_ANNOUNCEMENTS);
  }
}

/** Says whether an announcement went between the hosts of a route, or names its receiver. */
function concerns({ hosts, medium, ports }: Announcement, { source, destination, destinationPort }: Route): boolean {
  const namesReceiver = medium.address === destination && ports.includes(destinationPort);
  return namesReceiver || (hosts.includes(source) && hosts.includes(destination));
}

function isOwn({ ports, channel: own }: Announcement, route: Route, channel: number | undefined): boolean {
  if (channel === undefined) return ports.includes(route.destinationPort);
  return own?.number === channel && own.routes.includes(route.name);
}

function formatIn(media: readonly Medium[], payloadType: number): MediaFormat | undefined {
  return media.flatMap(({ formats }) => formats).find((format) => format.payloadType === payloadType);
}

/** Some cameras send another payload type than the only one that they announce. */
function onlyFormat([medium]: readonly Medium[], payloadType: number): MediaFormat | undefined {
  return medium?.formats.length === 1 && payloadType >= FIRST_DYNAMIC_TYPE ? medium.formats[0] : undefined;
}
