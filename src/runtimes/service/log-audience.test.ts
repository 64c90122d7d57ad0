import { expect, test } from 'bun:test'
import { LogAudience } from './log-audience'

test("what is printed while two users' jobs overlap reaches neither, and both are told once", () => {
  const audience = new LogAudience()
  const print = (chunk: string) => audience.tell({ kind: 'stdout', chunk })
  const listen = (user: string) => {
    const heard: string[] = []
    return { heard, leave: audience.join(user, ({ chunk }) => heard.push(chunk)) }
  }
  const [first, second] = [listen('owner'), listen('owner')]
  print('alone')
  const other = listen('other')
  print('shared 1')
  print('shared 2')
  other.leave()
  print('alone again')

  const notice = expect.stringContaining("another user's job")
  expect(first.heard).toEqual(['alone', notice, 'alone again'])
  expect(second.heard).toEqual(first.heard)
  expect(other.heard).toEqual([notice])
})
