import { expect, it } from '@jest/globals';
import { searchFor } from './text-search.js';

it.each([
  ['min.kim@example.com', '%min.kim%'],
  ['@example.com', '%@example.com%'],
  ['7K2QD-M4XZP-ABCDE-FGHJK', '%M4XZP%'],
  ['010-1234-5678', '%010-1234-5678%'],
  ['100%_a@example.com', '%100\\%\\_a%'],
])('asks the index for the rare part of %s', (text, searchedLead) => {
  expect(searchFor(text).searchedLead).toBe(searchedLead);
});
