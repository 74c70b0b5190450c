import { spells } from '../../bits/bytes.js';
import { waitFor } from '../../items/byte-window.js';
import type { Container } from '../container.js';

// This file recognises Apple's Core Audio Format. Its demuxer shares that of MP4, and is loaded only for such a file.

export const CAF: Container<'caf', 'unit'> = {
  id: 'caf',
  name: 'CAF',
  extension: '.caf',
  playsAs: ['.caf'],
  packets: 'unit',
  isIndexed: true,
  showsIn: (head) => spells(head, 0, 'caff\0\x01'),
  loadDescription: () => import('./describe.js'),
  *open({ head, options, randomAccess }) {
    if (!CAF.showsIn(head)) return undefined;
    const file = yield* randomAccess();
    const { openCaf } = yield* waitFor(import('./demuxer.js'));
    return yield* openCaf(file, options);
  },
};
