import { bigEndian } from '../../../bits/bytes.js';
import type { Datagram } from './ip.js';

/** A route is one direction between two ports. */
export interface Route {
  source: string;
  sourcePort: number;
  destination: string;
  destinationPort: number;
  /** This names both ends for people, and serves as the route's key. */
  name: string;
}

function routeBetween(source: string, sourcePort: number, destination: string, destinationPort: number): Route {
  const name = `${endpoint(source, sourcePort)} to ${endpoint(destination, destinationPort)}`;
  return { source, sourcePort, destination, destinationPort, name };
}

function endpoint(address: string, port: number): string {
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}

/** The headers of UDP and TCP both open with the two ports. */
export function routeOf({ source, destination }: Datagram, header: Uint8Array): Route {
  return routeBetween(source, bigEndian(header, 0, 2), destination, bigEndian(header, 2, 2));
}

export function wayBack({ source, sourcePort, destination, destinationPort }: Route): Route {
  return routeBetween(destination, destinationPort, source, sourcePort);
}
