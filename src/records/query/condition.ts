import type { SyntaxNode } from '../../bits/field-tree.js';
import type { Frame } from '../../items/item.js';
import { parseTime } from '../../text/ranges.js';
import { type Comparison, comparison, groupError, parseNumber, type Scale } from './comparison.js';
import { type Field, fieldNamed, GROUP_PATHS } from './fields.js';
import { parseTest } from './grammar.js';

// A condition chooses frames by their fields.

export interface Condition {
  matches(frame: Frame): boolean;
  /** The condition asks for something that only a walk of the payload gives. */
  needsWalk: boolean;
  /** Returns the first field of the frame's tree that meets a comparison, or else the first that one names. */
  matchingNode(frame: Frame): SyntaxNode | undefined;
}

export function parseCondition(text: string): Condition {
  const comparisons: (Comparison & { field: Field })[] = [];
  const matches = parseTest<Frame>(text, {
    example: 'frame_length > 400',
    fieldNamed(name) {
      const field = fieldNamed(name);
      if (GROUP_PATHS.includes(field.name)) throw groupError(field.name, 'frame_length');
      return (relation) => {
        const { holdsFor, needsMeaning } = comparison(relation, scaleOf(field));
        comparisons.push({ field, holdsFor, needsMeaning });
        // A field that occurs several times matches if any of them does.
        return (frame) => (needsMeaning ? field.explainedValuesOf(frame) : field.valuesOf(frame)).some(holdsFor);
      };
    },
  });
  return {
    matches,
    needsWalk: comparisons.some(({ field }) => field.needsWalk),
    matchingNode(frame) {
      const found = comparisons.flatMap(({ field, holdsFor }) =>
        field
          .explainedValuesOf(frame)
          .flatMap((value) => (value.node ? { node: value.node, isMet: holdsFor(value) } : [])),
      );
      return (found.find(({ isMet }) => isMet) ?? found[0])?.node;
    },
  };
}

/** A record writes its CRCs in hex, and its rate and channels as words that begin with the number. */
function scaleOf({ name }: Field): Scale {
  const isHex = name === 'crc.stored' || name === 'crc.computed';
  return {
    parseTyped: name === 'time' ? parseTime : parseNumber,
    parseOwn: isHex ? (text) => Number.parseInt(text, 16) : Number.parseFloat,
  };
}
