import type { ReactNode } from 'react';
import { highlighted } from '../../fit.js';
import type { Shown } from '../../panels/area.js';
import { Line } from '../Rows.js';
import { CheckLine, OrderingsLine, RegionLine } from './CrcLines.js';
import { CompactHeaderLine, HeaderLine } from './HeaderLine.js';
import { Runs } from './Runs.js';
import { SyntaxLine } from './SyntaxLine.js';

interface LineContentProps {
  readonly content: Shown;
  readonly width: number;
  /** The line is under the cursor, and its panel has the focus. */
  readonly isActive?: boolean;
  readonly isOpen?: boolean | undefined;
  /** The line shares its row with others. */
  readonly isCompact?: boolean;
}

/** Hands each kind of content to its component. */
export function LineContent({ content, width, isActive = false, isOpen, isCompact }: LineContentProps): ReactNode {
  switch (content.kind) {
    case 'text':
      return <Line row={isActive ? highlighted(content.row) : content.row} />;
    case 'picture':
      return <Runs runs={content.runs} />;
    case 'header-field': {
      const Field = isCompact ? CompactHeaderLine : HeaderLine;
      return <Field entry={content.entry} width={width} isActive={isActive} />;
    }
    case 'tree-node':
      return <SyntaxLine entry={content.entry} isOpen={isOpen} isActive={isActive} />;
    case 'check':
      return <CheckLine name={content.name} check={content.check} isActive={isActive} />;
    case 'orderings':
      return <OrderingsLine values={content.values} width={width} />;
    case 'region':
      return <RegionLine region={content.region} isActive={isActive} />;
  }
}
