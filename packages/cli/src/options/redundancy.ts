import type { Option } from './option.js';

const MOST_COPIES = 15;

const copies: Option<number> = {
  description: 'build this many copies behind a majority voter',
  placeholder: 'n',
  expects: `an odd number from 3 to ${MOST_COPIES}`,
  parse: (text) =>
    /^\d*[13579]$/.test(text) && Number(text) >= 3 && Number(text) <= MOST_COPIES ? Number(text) : undefined,
};

export const REDUNDANCY_OPTIONS = { redundancy: copies };
