import { KEYMAP } from '../../../inspector/keys/keymap.js';

// The page has the terminal's keys, but for those that the browser owns or that need a terminal.

const LEFT_OUT = /^(ctrl-.|tab|shift-tab|m|q|<|>)$/;

const KEY_NAMES: Readonly<Record<string, string>> = {
  ArrowDown: 'down',
  ArrowUp: 'up',
  ArrowLeft: 'left',
  ArrowRight: 'right',
  PageDown: 'pageDown',
  PageUp: 'pageUp',
  Home: 'home',
  End: 'end',
  Enter: 'enter',
  Escape: 'escape',
};

export const PAGE_KEYMAP = KEYMAP.filter(({ keys }) => !Object.keys(keys).some((key) => LEFT_OUT.test(key)));

/** Returns the inspector's name for a key, or undefined if the key is the browser's or the focused control's. */
export function inspectorKey(event: KeyboardEvent): string | undefined {
  const { key, ctrlKey, metaKey, altKey } = event;
  const target = event.target as HTMLElement;
  // Many keyboards need AltGr or Option for brackets.
  const hasModifier = metaKey || (ctrlKey && !event.getModifierState('AltGraph')) || (altKey && !/^[[\]]$/.test(key));
  const activates = (key === 'Enter' || key === ' ') && target.matches('a, button, summary');
  if (hasModifier || activates || target.matches('input')) return undefined;
  const name = KEY_NAMES[key] ?? key;
  return PAGE_KEYMAP.some(({ keys }) => Object.hasOwn(keys, name)) ? name : undefined;
}
