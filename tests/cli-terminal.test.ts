import { beforeAll, expect, test } from 'bun:test'
import { cliWith, kit } from './cli.test-support'
import { temporaryFolder } from './support/folders'
import { converse } from './support/terminal'

const home = temporaryFolder()
const cli = cliWith({ home })

beforeAll(() => cli.json(['deploy', temporaryFolder(kit('kit'))]))

test('progress shows, and one Ctrl+C cancels the job and waits for it', async () => {
  const { code, screen } = await converse(
    home,
    ['run', 'kit', 'wait'],
    '[#####---------------] 1/4 meshing',
    '\x03',
  )
  expect(screen).toMatch(/Cancelling the job(.|\s)*was cancelled/)
  expect(code).toBe(130)
})

test('remove asks, and only a yes removes', async () => {
  const declined = await converse(home, ['remove', 'kit'], '[y/N]', '\n')
  expect(declined.screen).toContain('Nothing was removed')
  expect([declined.code, (await cli.json(['list'])).total]).toEqual([1, 1])
  const accepted = await converse(home, ['remove', 'kit'], '[y/N]', 'y\n')
  expect([accepted.code, (await cli.json(['list'])).total]).toEqual([0, 0])
})
