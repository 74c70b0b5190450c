// The intake takes files, a folder, pasted text or the example. It fills the screen until there are files to list.
import { type ReactNode, useRef, useState } from 'react';
import { PAGE_WORDS } from '../../present/page-words.js';
import { chosenOffers, exampleOffer, type Offers, pastedOffer } from './offers.js';

interface IntakeProps {
  isFirst: boolean;
  onOffers(offers: Offers): void;
}

export function Intake({ isFirst, onOffers }: IntakeProps): ReactNode {
  const [text, setText] = useState<string>();
  return (
    <section className={isFirst ? 'intake first' : 'intake'}>
      <h1>{isFirst ? PAGE_WORDS.purpose : 'Files'}</h1>
      <div className="drop">
        <p className="lead">Drop files or a folder here</p>
        <div className="buttons">
          <Chooser label="Choose files" isPrimary={isFirst} onOffers={onOffers} />
          <Chooser label="Choose a folder" isFolder onOffers={onOffers} />
          <button
            type="button"
            aria-expanded={text !== undefined}
            onClick={() => setText(text === undefined ? '' : undefined)}
          >
            Paste hex
          </button>
          <button type="button" onClick={() => onOffers([exampleOffer()])}>
            Try the example
          </button>
        </div>
        {text !== undefined && (
          <div className="paste">
            <textarea
              aria-label="Hex to check"
              rows={5}
              spellCheck={false}
              onChange={({ target }) => setText(target.value)}
            />
            <button
              type="button"
              className="primary"
              disabled={!text.trim()}
              onClick={() => onOffers([pastedOffer(text)])}
            >
              Check the hex
            </button>
          </div>
        )}
        {isFirst && <p className="dim">{PAGE_WORDS.formats}</p>}
      </div>
      <p className="dim privacy">{PAGE_WORDS.privacy}</p>
    </section>
  );
}

interface ChooserProps extends Pick<IntakeProps, 'onOffers'> {
  label: string;
  isFolder?: boolean;
  isPrimary?: boolean;
}

function Chooser({ label, isFolder, isPrimary, onOffers }: ChooserProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" className={isPrimary ? 'primary' : undefined} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        multiple
        {...(isFolder && { webkitdirectory: '' })}
        onChange={({ target }) => {
          onOffers(chosenOffers(Array.from(target.files ?? [])));
          // The same file may be chosen again after it has changed.
          target.value = '';
        }}
      />
    </>
  );
}
