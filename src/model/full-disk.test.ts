import { expect, test } from 'bun:test'
import { DISK_FULL, isDiskFull } from './full-disk'
import { asRefusal, messageOf, Refusal } from './refusal'

const fault = (code: string, syscall = 'write') => Object.assign(new Error(code), { code, syscall })

test('a full disk is known by its code, and not by words that a user could have written', () => {
  expect([fault('ENOSPC'), fault('EDQUOT'), fault('SQLITE_FULL')].map(isDiskFull)).toEqual([true, true, true])
  const others = [fault('ENOSPC', 'watch'), fault('EACCES'), new Error('No space left on device'), 'ENOSPC']
  expect(others.filter(isDiskFull)).toEqual([])
})

test('a refusal that blames the input for a full disk is replaced, and one that names the disk is kept', () => {
  const cause = fault('ENOSPC')
  expect(asRefusal(new Refusal('invalid', 'The zip is damaged.', { cause }))).toMatchObject({
    kind: 'no_room',
    message: DISK_FULL,
  })
  expect(asRefusal(new Refusal('invalid', `/exports: ${messageOf(cause)}.`, { cause }))?.message).toBe(
    '/exports: the disk is full; free some room on it.',
  )
})
