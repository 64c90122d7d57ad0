import { expect, test } from 'bun:test'
import { LogAudience } from './log-audience'

test('what a process prints once it has served two users reaches neither, and each job is told once', () => {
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
  const later = listen('owner')
  print('late, about the job that has ended')

  const notice = expect.stringContaining('another user')
  expect(first.heard).toEqual(['alone', notice])
  expect(second.heard).toEqual(first.heard)
  expect([other.heard, later.heard]).toEqual([[notice], [notice]])
})
