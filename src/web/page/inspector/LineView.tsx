// These components draw each kind of content that a tab can give.
import type { ReactNode } from 'react';
import { bitsAt } from '../../../bits/bytes.js';
import { ERROR_NODE } from '../../../bits/field-tree.js';
import { sizeInFile } from '../../../inspector/signs.js';
import type { BudgetShare, ColouredRange, Content, HeaderBits, TreeEntry } from '../../../inspector/tabs/pane.js';
import { crcHex } from '../../../read/crc-kinds.js';
import { printable } from '../../../text/escape.js';
import { hex, percent } from '../../../text/numbers.js';
import { count } from '../../../text/words.js';
import { Spans } from '../../report/Text.js';
import type { Inspection } from './use-inspector.js';

interface LineViewProps extends Pick<Inspection, 'send'> {
  content: Content;
  isOpen?: boolean | undefined;
  /** This is the key of the chosen line. */
  chosen?: string | undefined;
}

export function LineView({ content, isOpen, chosen, send }: LineViewProps): ReactNode {
  switch (content.kind) {
    case 'text':
      return <Spans row={content.row} />;
    case 'prose':
      return (
        <span className={[...content.styles, content.isIndented ? 'indented' : ''].join(' ')}>
          {printable(content.words)}
        </span>
      );
    case 'header-bits':
      return <FieldBits {...content} chosen={chosen} send={send} />;
    case 'coverage':
      return <RangeBar ranges={content.ranges} total={content.frameBits} />;
    case 'budget':
      return <BudgetBar shares={content.shares} />;
    case 'header-field': {
      const { letter, tone, name, binary, value, meaning, meaningTone } = content.entry;
      return (
        <>
          <b className={tone}>{letter} </b>
          <span>{name} </span>
          <span className="dim">{binary} </span>
          <span className={tone}>{value} </span>
          <span className={meaningTone}>{printable(meaning)}</span>
        </>
      );
    }
    case 'tree-node':
      return <TreeNode {...content.entry} isOpen={isOpen} />;
    case 'check': {
      const { scope, stored, computed } = content.check;
      return (
        <>
          <b>{content.name}:</b> stored <span className="third">{crcHex(scope, stored)}</span>,{' '}
          {computed === undefined ? 'not computed' : `computed ${crcHex(scope, computed)}`}{' '}
          {computed === stored ? <span className="good">✓</span> : <span className="fault">✗</span>}
        </>
      );
    }
    case 'orderings':
      return content.values.map(({ ordering, value, isStored }) => (
        <span key={ordering} className={isStored ? `bold ${ordering === 'normal' ? 'good' : 'warning'}` : 'dim'}>
          {`${hex(value, 4)}${isStored ? '◀' : ' '} ${ordering} `}
        </span>
      ));
    case 'region': {
      const { name, bit, bits, padding } = content.region;
      return (
        <>
          <span className="accent">{name} </span>
          <span>
            bit {bit}, {count(bits, 'bit')}
            {padding > 0 && ` + ${padding} zeros`}
          </span>
        </>
      );
    }
  }
}

function FieldBits({ bytes, fields, chosen, send }: HeaderBits & Pick<LineViewProps, 'chosen' | 'send'>): ReactNode {
  return (
    <div className="bits">
      {fields.map(({ key, name, letter, tone, bit, bits }) => (
        // biome-ignore lint/a11y: The keys choose the same field among the lines below.
        <span
          key={key}
          title={name}
          className={key === chosen ? `${tone} lit` : tone}
          onClick={() => send({ line: key })}
        >
          {Array.from({ length: bits }, (_, at) => bitsAt(bytes, bit + at, 1)).join('')}
          <small>{letter}</small>
        </span>
      ))}
    </div>
  );
}

function RangeBar({ ranges, total }: { ranges: readonly ColouredRange[]; total: number }): ReactNode {
  return (
    <div
      className="bar"
      role="img"
      aria-label={ranges.map(({ bit, bits }) => `${count(bits, 'bit')} from ${bit}`).join(', ') || 'no bits'}
    >
      {ranges.map(({ bit, bits, tone }, at) => (
        <i key={at} className={tone} style={{ left: `${(100 * bit) / total}%`, width: `${(100 * bits) / total}%` }} />
      ))}
    </div>
  );
}

function BudgetBar({ shares }: { shares: readonly BudgetShare[] }): ReactNode {
  return (
    <>
      <div className="bar shares">
        {shares.map(({ name, share, tone }) => (
          <i key={name} className={tone} style={{ flexGrow: share }} />
        ))}
      </div>
      {shares.map(({ name, share, tone }) => (
        <span key={name} className={tone}>{`${name} ${percent(share)}  `}</span>
      ))}
    </>
  );
}

function TreeNode({
  node,
  depth,
  flippedBit,
  offsetDigits,
  fault,
  isOpen,
}: TreeEntry & Pick<LineViewProps, 'isOpen'>): ReactNode {
  const { name, bit, bits, value, meaning = '' } = node;
  const isError = name === ERROR_NODE;
  const isFaulty = isError || fault || flippedBit !== undefined;
  const marker = isOpen === undefined ? '' : isOpen ? '▾ ' : '▸ ';
  return (
    <>
      <span className="dim">
        {offsetDigits
          ? `${hex(Math.floor(bit / 8), offsetDigits)} +${sizeInFile(bits).padEnd(5)}`
          : `${String(bit).padStart(5)} +${String(bits).padEnd(5)}`}
      </span>
      <span style={{ paddingLeft: `${1.5 * depth}ch` }}>
        <span className={`${isFaulty ? 'fault' : ''} ${marker && 'bold'}`}>
          {printable(isError ? `✗ ${meaning}` : marker + name)}
        </span>
        {value !== undefined && <span className="accent"> {value}</span>}
        {flippedBit !== undefined && <span className="fault"> ✗ bit {flippedBit} flipped</span>}
        {fault && <span className="fault"> ✗ {fault}</span>}
        {meaning && !isError && <span className="dim"> · {printable(meaning)}</span>}
      </span>
    </>
  );
}
