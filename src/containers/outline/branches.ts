import { ERROR_NODE, type SyntaxNode } from '../../bits/field-tree.js';
import { AacscopeError } from '../../text/error.js';
import { count } from '../../text/words.js';
import type { Part } from './part.js';

// This file opens the parts of a container, as far as the limits that keep a hostile file harmless.

const LIMITS = { depth: 16, children: 1000, nodes: 50_000 };
/** A node of this name stands for what a limit leaves out. */
const LIMIT_NODE = 'limit';

/** A branch is a part that keeps its children once they have been read. */
export class Branch {
  readonly node: SyntaxNode;
  /** The key is the path from the root, so it stays the same from frame to frame. */
  readonly key: string;
  readonly depth: number;
  readonly isGroup: boolean;
  readonly isBulk: boolean;
  readonly #parts: Part['parts'];
  readonly #fileSize: number;
  #children: Branch[] | undefined;

  constructor({ parts, isBulk = false, ...node }: Part, fileSize: number, key = `/${node.name}`, depth = 0) {
    this.node = withinFile(node, fileSize);
    this.key = key;
    this.depth = depth;
    this.isGroup = parts !== undefined;
    this.isBulk = isBulk;
    this.#parts = parts;
    this.#fileSize = fileSize;
  }

  get children(): readonly Branch[] {
    const seen = new Map<string, number>();
    this.#children ??= this.#read().map((part) => {
      const name = part.name.replaceAll('/', ' ');
      const ordinal = seen.get(name) ?? 0;
      seen.set(name, ordinal + 1);
      return new Branch(part, this.#fileSize, `${this.key}/${name}#${ordinal}`, this.depth + 1);
    });
    return this.#children;
  }

  #read(): Part[] {
    if (!this.#parts) return [];
    const { bit, bits } = this.node;
    const restFrom = (from: number, name: string, meaning: string): Part => ({
      name,
      bit: from,
      bits: Math.max(0, bit + bits - from),
      meaning,
    });
    if (this.depth === LIMITS.depth) return [restFrom(bit, LIMIT_NODE, `only ${LIMITS.depth} levels are shown`)];
    const parts: Part[] = [];
    try {
      for (const part of this.#parts()) {
        if (parts.length === LIMITS.children)
          return [...parts, restFrom(part.bit, LIMIT_NODE, `only the first ${LIMITS.children} are shown`)];
        parts.push(part);
      }
    } catch (error) {
      if (!(error instanceof AacscopeError)) throw error;
      parts.push(restFrom(bit, ERROR_NODE, error.message));
    }
    return parts;
  }
}

function withinFile(node: SyntaxNode, fileSize: number): SyntaxNode {
  const bits = Math.max(0, 8 * fileSize - node.bit);
  if (node.bits <= bits) return node;
  const cut = `claims ${count(node.bits / 8, 'byte')}, but the file ends first`;
  return { ...node, bits, meaning: node.meaning ? `${cut}; ${node.meaning}` : cut };
}

/** Returns the branches in file order, with the inside of those that `isOpen` accepts. */
export function openBranches(roots: readonly Branch[], isOpen: (branch: Branch) => boolean): Branch[] {
  const listed: Branch[] = [];
  const list = (branch: Branch): void => {
    listed.push(branch);
    if (!branch.isGroup || !isOpen(branch)) return;
    if (listed.length < LIMITS.nodes) branch.children.forEach(list);
    else listed.push(limitIn(branch));
  };
  roots.forEach(list);
  return listed;
}

function limitIn({ node, key, depth }: Branch): Branch {
  const meaning = `no group is opened after ${LIMITS.nodes} nodes`;
  return new Branch(
    { ...node, name: LIMIT_NODE, meaning },
    Number.POSITIVE_INFINITY,
    `${key}/${LIMIT_NODE}`,
    depth + 1,
  );
}

/** Returns what lies in a branch as a plain tree, in which media and long tables are closed. */
export function plainTree(root: Branch): SyntaxNode[] {
  const path: SyntaxNode[] = [];
  for (const { node, depth } of openBranches([root], ({ isBulk }) => !isBulk)) {
    const [copy, parent] = [{ ...node }, path[depth - 1]];
    path[depth] = copy;
    if (!parent) continue;
    parent.children ??= [];
    parent.children.push(copy);
  }
  return path[0]?.children ?? [];
}
