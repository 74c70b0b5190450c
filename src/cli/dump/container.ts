import { nodeWords, type SyntaxNode } from '../../bits/field-tree.js';
import type { Container } from '../../containers/container.js';
import { plainTree } from '../../containers/outline/branches.js';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { keepInput } from '../../io/input/kept-input.js';
import { shownName } from '../../io/network/address.js';
import type { InputOptions } from '../../io/network/capture.js';
import type { KeptInput, RandomAccess, Source } from '../../items/source.js';
import { containerShownBy, describedContainer, loadContainerTree } from '../../read/container-tree.js';
import { open } from '../../read/open.js';
import { Task } from '../../read/task.js';
import { AacscopeError } from '../../text/error.js';
import { printable, printableJson } from '../../text/escape.js';

// `dump --container` prints a container's outline in place of the frames.

interface OutlineRequest {
  input: string;
  reading: InputOptions;
  isText: boolean;
}

/** The outline needs no audio, so it is also given for a file that has none to read. */
export async function containerOutline({ input, reading, isText }: OutlineRequest): Promise<string> {
  const source = keepInput(input, reading);
  try {
    const file = await wholeOf(source);
    const container = containerShownBy(file) ?? (await containerOfAudio(source));
    const outline = plainTree((await loadContainerTree(container, undefined))(file).outline);
    if (isText) return outlineText(outline, 0);
    return `${printableJson({ schemaVersion: SCHEMA_VERSION, input: shownName(input), container: container.id, outline })}\n`;
  } finally {
    source.close();
  }
}

/** A pipe or an address is first read to its end, which a broadcast does not have. */
async function wholeOf(source: KeptInput): Promise<RandomAccess> {
  let size = source.size ?? 0;
  for await (const chunk of source.size === undefined ? source.chunks() : []) {
    if (source.broadcast?.isLive)
      throw new AacscopeError(
        'usage',
        'A live stream has no end, and so no outline. Open it in the inspector, and press 6.',
      );
    size += chunk.length;
  }
  return { size, read: source.read };
}

/** A container behind other bytes shows only when the audio is read. */
async function containerOfAudio(source: Source): Promise<Container> {
  const { info, batches } = open(source, new Task(), { isHeadersOnly: true });
  for await (const batch of batches) if (batch.some(({ kind }) => kind === 'frame')) break;
  const container = info.pasted
    ? 'The container of pasted text shows only in the inspector.'
    : describedContainer(info);
  if (typeof container === 'string') throw new AacscopeError('usage', `${container} Leave out --container.`);
  return container;
}

/** Offsets and sizes are in bytes, and a size that is no whole number of them is in bits. */
function outlineText(nodes: readonly SyntaxNode[], depth: number): string {
  return nodes
    .map((node) => {
      const { bit, bits, children = [] } = node;
      const place = `${String(Math.floor(bit / 8)).padStart(10)} ${`+${bits % 8 ? `${bits}b` : bits / 8}`.padEnd(11)}`;
      return `${place}${'  '.repeat(depth)}${printable(nodeWords(node))}\n${outlineText(children, depth + 1)}`;
    })
    .join('');
}
