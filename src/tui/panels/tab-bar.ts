import { TABS, type Tab } from '../../inspector/state.js';

// These functions fit the labels of the tabs to their bar.

/** The tab bar keeps this much for its title, such as "Frame 1234567". */
const TITLE_COLUMNS = 15;

type LabelForm = (key: number, tab: Tab, isOpen: boolean) => string;

const CLOSE_FORM: LabelForm = (key, tab, isOpen) => (isOpen ? ` [${key} ${tab}]` : ` ${key} ${tab}`);
/** The tabs are labelled in the first of these forms with which the bar fits. */
const LABEL_FORMS: readonly LabelForm[] = [
  (key, tab, isOpen) => (isOpen ? `[${key} ${tab}]` : ` ${key} ${tab} `),
  CLOSE_FORM,
  (key, tab, isOpen) => (isOpen ? `[${key} ${tab}]` : ` ${key} `),
];

const labelsIn = (form: LabelForm, open: Tab): string[] => TABS.map((tab, index) => form(index + 1, tab, tab === open));

/** A bar of this width has room for the name of every tab. */
export const TAB_BAR_COLUMNS = TITLE_COLUMNS + labelsIn(CLOSE_FORM, TABS[0]).join('').length;

/** Returns the labels that follow the title. Where names do not fit, only the open tab keeps its own. */
export function tabLabels(open: Tab, width: number): { tab: Tab; label: string; left: number }[] {
  const choices = LABEL_FORMS.map((form) => labelsIn(form, open));
  const labels = choices.find((choice) => TITLE_COLUMNS + choice.join('').length <= width) ?? choices.at(-1);
  let left = TITLE_COLUMNS;
  return TABS.map((tab, index) => {
    const label = labels?.[index] ?? '';
    left += label.length;
    return { tab, label, left: left - label.length };
  });
}
