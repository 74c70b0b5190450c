/** A node is a field or a group of fields, under the standard's name. Positions count from the frame's first bit. */
export interface SyntaxNode {
  name: string;
  bit: number;
  bits: number;
  value?: number;
  meaning?: string;
  children?: SyntaxNode[];
}

/** A node of this name marks where parsing failed. */
export const ERROR_NODE = 'error';

/** A field tree collects the fields that a bit reader reads. */
export class FieldTree {
  readonly nodes: SyntaxNode[] = [];
  readonly #open: SyntaxNode[] = [];
  /** Scale factors and spectral data have nodes for their bands. Those take longer than all the rest of a tree. */
  readonly opensBands: boolean;
  /** Each Huffman codeword is shown too, which makes ten times the nodes. */
  readonly opensCodewords: boolean;

  constructor({ opensBands = true, opensCodewords = false } = {}) {
    this.opensBands = opensBands;
    this.opensCodewords = opensCodewords;
  }

  add(node: SyntaxNode): void {
    (this.#open.at(-1)?.children ?? this.nodes).push(node);
  }

  open(name: string, bit: number): void {
    const node: SyntaxNode = { name, bit, bits: 0, children: [] };
    this.add(node);
    this.#open.push(node);
  }

  /** Ends the innermost group. An empty group, as is left after a fault, is removed. */
  close(bit: number, meaning?: string): void {
    const node = this.#open.pop();
    if (!node) return;
    node.bits = bit - node.bit;
    if (meaning !== undefined) node.meaning = meaning;
    if (!node.children?.length) (this.#open.at(-1)?.children ?? this.nodes).pop();
  }
}

/** Spells a node's name, value and meaning. */
export function nodeWords({ name, value, meaning }: SyntaxNode): string {
  return `${name}${value === undefined ? '' : ` = ${value}`}${meaning ? ` (${meaning})` : ''}`;
}

/** Returns the nodes that hold `bit`, from the outermost group to the field. The list is empty if none does. */
export function pathToBit(nodes: readonly SyntaxNode[], bit: number): SyntaxNode[] {
  const node = nodes.find((candidate) => bit >= candidate.bit && bit < candidate.bit + candidate.bits);
  return node ? [node, ...pathToBit(node.children ?? [], bit)] : [];
}

/** Returns the fields of a tree without their groups, in stream order. */
export function leavesOf(nodes: readonly SyntaxNode[]): SyntaxNode[] {
  return nodes.flatMap((node) => (node.children ? leavesOf(node.children) : [node]));
}

/** Returns the fields and groups of this name at any depth, in stream order. */
export function nodesNamed(nodes: readonly SyntaxNode[], name: string): SyntaxNode[] {
  return nodes.flatMap((node) => (node.name === name ? [node] : nodesNamed(node.children ?? [], name)));
}

/** Returns the value of each field under its name in camelCase. If a field repeats, its first value counts. */
export function fieldValues(nodes: readonly SyntaxNode[]): Record<string, number> {
  const values: Record<string, number> = {};
  for (const { name, value } of leavesOf(nodes)) {
    if (value !== undefined) values[name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())] ??= value;
  }
  return values;
}
