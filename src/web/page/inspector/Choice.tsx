import type { ComponentProps, ReactNode } from 'react';
import { clamp } from '../../../text/numbers.js';

/** A choice is one line of a pane. The pane has the focus and takes the keys, and the line takes clicks. */
export function Choice({ isChosen, ...props }: ComponentProps<'div'> & { isChosen: boolean }): ReactNode {
  // biome-ignore lint/a11y/useFocusableInteractive: The pane names its chosen line with aria-activedescendant.
  return <div role="option" aria-selected={isChosen} {...props} />;
}

/** Scrolls a pane, and never the page around it, until this element of it is in view. */
export function keepInView(element: HTMLElement | null): void {
  const pane = element?.closest('[data-pane]');
  if (!element || !pane) return;
  const [inner, outer] = [element.getBoundingClientRect(), pane.getBoundingClientRect()];
  pane.scrollTop += clamp(0, inner.bottom - outer.bottom, inner.top - outer.top);
}
