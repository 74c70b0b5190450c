// These are the tags of the descriptors in an esds box.

export const ES_DESCRIPTOR = 3;
export const DECODER_CONFIG = 4;
export const DECODER_SPECIFIC_INFO = 5;
export const SL_CONFIG = 6;
