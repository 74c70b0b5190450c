/** A field or a group of fields, under the standard's name. Positions count bits from the frame's first bit. */
export interface SyntaxNode {
  name: string;
  bit: number;
  bits: number;
  value?: number;
  meaning?: string;
  children?: SyntaxNode[];
}

/** The name of the node that marks where a walk broke. */
export const ERROR_NODE = 'error';

/** Collects the fields that a reader passes. */
export class FieldTree {
  readonly nodes: SyntaxNode[] = [];
  readonly #open: SyntaxNode[] = [];

  add(node: SyntaxNode): void {
    (this.#open.at(-1)?.children ?? this.nodes).push(node);
  }

  open(name: string, bit: number): void {
    const node: SyntaxNode = { name, bit, bits: 0, children: [] };
    this.add(node);
    this.#open.push(node);
  }

  /** Ends the innermost group. One that holds nothing was never there, as after a fault. */
  close(bit: number, meaning?: string): void {
    const node = this.#open.pop();
    if (!node) return;
    node.bits = bit - node.bit;
    if (meaning !== undefined) node.meaning = meaning;
    if (!node.children?.length) (this.#open.at(-1)?.children ?? this.nodes).pop();
  }
}

/** The nodes that hold `bit`, from the outermost group to the field; empty if none does. */
export function pathToBit(nodes: readonly SyntaxNode[], bit: number): SyntaxNode[] {
  const node = nodes.find((candidate) => bit >= candidate.bit && bit < candidate.bit + candidate.bits);
  return node ? [node, ...pathToBit(node.children ?? [], bit)] : [];
}

/** The fields of a tree without their groups, in stream order. */
export function leavesOf(nodes: readonly SyntaxNode[]): SyntaxNode[] {
  return nodes.flatMap((node) => (node.children ? leavesOf(node.children) : [node]));
}

/** The value of each field under its name in camelCase. Of fields that repeat, the first counts. */
export function fieldValues(nodes: readonly SyntaxNode[]): Record<string, number> {
  const values: Record<string, number> = {};
  for (const { name, value } of leavesOf(nodes)) {
    if (value !== undefined) values[name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())] ??= value;
  }
  return values;
}
