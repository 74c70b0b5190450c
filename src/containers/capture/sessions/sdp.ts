// This file reads a session description (SDP), as loosely as cameras write it and as people paste it.

/** A medium is the part of a description from one `m=` line to the next. */
export interface Medium {
  /** This is `audio`, `video` or another word. It is undefined for lines that have no `m=` line above them. */
  kind: string | undefined;
  /** The receiver has this address and port, where the description names them. */
  address: string | undefined;
  port: number;
  /** RTSP sets the medium up under an address that ends with this. */
  control: string | undefined;
  formats: MediaFormat[];
}

/** A format says what one payload type of a medium carries. */
export interface MediaFormat {
  payloadType: number | undefined;
  /** This is the encoding's name from the `rtpmap` line, in capitals, if there is such a line. */
  encoding: string | undefined;
  clockRate?: number | undefined;
  /** These are the words of the `fmtp` line. */
  parameters: string;
  kind: Medium['kind'];
  /** The medium is sent as SRTP. */
  isEncrypted?: boolean;
}

const MPEG4_GENERIC = 'MPEG4-GENERIC';
export const MP4A_LATM = 'MP4A-LATM';

export function mediaOf(text: string): Medium[] {
  const sections = text.split(/(?=\bm=[a-z]+ \d)/);
  const addressIn = (section = ''): string | undefined => /^c=IN IP[46] +([\w.:]+)/im.exec(section)?.[1]?.toLowerCase();
  const sessionAddress = addressIn(sections[0]);
  return sections.map((section) => {
    const [, kind, port = 0, protocol = '', types = ''] =
      /^m=([a-z]+) (\d+)\S*(?: +(\S+)([ \d]*))?/.exec(section) ?? [];
    const isEncrypted = /SAVP/i.test(protocol);
    return {
      kind,
      address: addressIn(section) ?? sessionAddress,
      port: Number(port),
      control: /^a=control: *(\S+)/im.exec(section)?.[1],
      formats: formatsIn(section, types.match(/\d+/g) ?? []).map((format) => ({ ...format, kind, isEncrypted })),
    };
  });
}

function formatsIn(section: string, listedTypes: readonly string[]): Omit<MediaFormat, 'kind'>[] {
  const maps = new Map([...section.matchAll(/rtpmap:\s*(\d+)\s+([\w.-]+)(?:\/(\d+))?/gi)].map((map) => [map[1], map]));
  // The parameters run to the next line of SDP, since a mail or a terminal may have folded them.
  const lines = new Map(
    [...section.matchAll(/fmtp:\s*(\d+)(.*?)(?=\s[a-z]=|fmtp:|$)/gis)].map((line) => [line[1], line]),
  );
  // Some cameras give their only format another number in the fmtp line.
  const [onlyLine] = maps.size === 1 && lines.size === 1 && listedTypes.length <= 1 ? lines.values() : [];
  const types = new Set([...maps.keys(), ...(onlyLine ? [] : lines.keys()), ...listedTypes]);
  if (types.size === 0) return [{ payloadType: undefined, encoding: undefined, parameters: section }];
  return [...types].map((type) => ({
    payloadType: Number(type),
    encoding: maps.get(type)?.[2]?.toUpperCase(),
    clockRate: Number(maps.get(type)?.[3]) || undefined,
    parameters: (lines.get(type) ?? onlyLine)?.[2] ?? (lines.size === 0 ? section : ''),
  }));
}

/** Returns the value of one parameter, whatever the case of its name. An empty value counts as none. */
export function parameterOf({ parameters }: MediaFormat, name: string): string | undefined {
  return new RegExp(String.raw`(?<![\w-])${name}\s*=\s*"?([^\s;"\\]+)`, 'i').exec(parameters)?.[1];
}

/** Returns the encoding of a format that may be AAC. Without an `rtpmap` line, the parameters tell. */
export function aacEncodingOf(format: MediaFormat): typeof MPEG4_GENERIC | typeof MP4A_LATM | undefined {
  const { encoding, kind, parameters } = format;
  const config = parameterOf(format, 'config');
  // Only an MPEG-4 video config opens with a start code.
  if (kind === 'video' || config?.startsWith('000001')) return undefined;
  if (encoding) return encoding === MPEG4_GENERIC || encoding === MP4A_LATM ? encoding : undefined;
  if (/\b(?:sizelength|streamtype)\s*=|\bmode\s*=\s*AAC/i.test(parameters)) return MPEG4_GENERIC;
  // The byte 40 opens a StreamMuxConfig, and no AudioSpecificConfig of AAC.
  if (/\b(?:cpresent|object)\s*=/i.test(parameters) || config?.startsWith('40')) return MP4A_LATM;
  return config ? MPEG4_GENERIC : undefined;
}
