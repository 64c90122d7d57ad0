import { expect, test } from 'bun:test'
import { furtherDetails } from './report'

test.each([
  ['a.yml:1: Bad. (and 1 more)', 'a.yml:1: Bad.\n  Mend it.\na.yml:2: Worse.', '  Mend it.\na.yml:2: Worse.'],
  ['Bad.', 'Bad.', ''],
  ['Bad.', 'Bad. And why.\nBad', 'Bad. And why.\nBad'],
  ['Bad.', null, ''],
])('under %j, the details %j are shown as %j', (message, details, shown) => {
  expect(furtherDetails({ message, details })).toBe(shown)
})
