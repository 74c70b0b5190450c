/** These are what some findings say besides their words. A finding has those of its first place. */
export interface FindingFacts {
  /** A `wrong-header-field` finding names the field here, as the standard does. */
  field?: string;
  /** An `aligned-frames` finding says here to a multiple of how many bytes the frames are filled up. */
  alignment?: number;
  /** A `swapped-bytes` finding says here how many bytes each reversed word has. */
  wordSize?: number;
}
