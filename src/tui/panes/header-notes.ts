/** The letters commonly used for the groups of the ADTS header. There is no N. */
export const ADTS_LETTERS: Readonly<Record<string, string>> = {
  syncword: 'A',
  id: 'B',
  layer: 'C',
  protection_absent: 'D',
  profile: 'E',
  sampling_frequency_index: 'F',
  private_bit: 'G',
  channel_configuration: 'H',
  original_copy: 'I',
  home: 'J',
  copyright_identification_bit: 'K',
  copyright_identification_start: 'L',
  frame_length: 'M',
  buffer_fullness: 'O',
  number_of_raw_data_blocks_in_frame: 'P',
  raw_data_block_position: '+',
  crc_check: 'Q',
};

/** Each header field in a sentence, with its trap. Short enough for two rows of an 80-column terminal. */
export const HEADER_NOTES: Readonly<Record<string, string>> = {
  syncword: 'A fixed pattern that marks a frame. Audio data can hold it too, so alone it proves nothing.',
  id: 'The standard that the writer names: 0 is MPEG-4, 1 is MPEG-2. The audio is coded alike.',
  layer: 'Always 0 in AAC. Any other value means MPEG audio, such as MP3, which shares the sync.',
  protection_absent: 'Inverted: 0 means that a CRC follows and the header takes 9 bytes, 1 that none does.',
  profile: 'The audio object type minus 1, so 1 is LC. HE-AAC cannot be signalled, and also says LC.',
  sampling_frequency_index: "An index into the table of rates. For HE-AAC it is the core's rate, half of what plays.",
  private_bit: 'Free for the writer to use. Decoders ignore it.',
  channel_configuration: 'A layout, not a count: 7 is eight channels, 0 leaves it to a PCE. HE-AAC v2 says mono.',
  original_copy: 'Set on an original, clear on a copy. Decoders ignore it.',
  home: 'A flag kept from MPEG audio. Decoders ignore it.',
  copyright_identification_bit: 'One bit in each frame of a 72-bit copyright identifier.',
  copyright_identification_start: "Set in the frame that holds the copyright identifier's first bit.",
  frame_length: 'The whole frame in bytes. It includes the header and any CRCs, which writers tend to forget.',
  buffer_fullness: 'The bit reservoir, in 32-bit words for each channel. All ones means variable bitrate.',
  number_of_raw_data_blocks_in_frame:
    'The number of blocks minus 1, so 0 is one. Many players fail on any other value.',
  raw_data_block_position: 'Where a later block starts, in bytes from the first one. Only in protected frames.',
  crc_check: 'CRC-16/CMS over the header and the first bits of each element, not over the whole frame.',
};
