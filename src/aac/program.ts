/** A channel element as a PCE lists it. */
export interface ProgramElement {
  isCpe: boolean;
  tag: number;
}

/** The layout that a program_config_element describes. */
export interface ProgramConfig {
  /** Coded as in ADTS: the audio object type minus 1. */
  profile: number;
  samplingFrequencyIndex: number;
  front: ProgramElement[];
  side: ProgramElement[];
  back: ProgramElement[];
  /** Instance tags. */
  lfe: number[];
  assocData: number[];
  /** `cc_element_is_ind_sw` and the instance tag, as five bits. */
  coupling: number[];
}
