/** A PCE lists each channel element by its kind and its instance tag. */
export interface ProgramElement {
  isCpe: boolean;
  tag: number;
}

/** This is the channel layout that a program_config_element describes. */
export interface ProgramConfig {
  /** The profile is coded as in ADTS: it is the audio object type minus 1. */
  profile: number;
  samplingFrequencyIndex: number;
  front: ProgramElement[];
  side: ProgramElement[];
  back: ProgramElement[];
  /** The LFE and associated data elements are listed by their instance tags. */
  lfe: number[];
  assocData: number[];
  /** Each entry packs `cc_element_is_ind_sw` and the instance tag into five bits. */
  coupling: number[];
}
