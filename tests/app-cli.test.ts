import { expect, test } from 'bun:test'
import { bunApp, textOf, visit } from './support/apps'
import { runCli, startCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { deploy } from './support/packages'
import { startTestServer } from './support/server'

test('the commands record a wish with no server, and act with one', async () => {
  const home = temporaryFolder()
  const cli = (...args: string[]) => runCli(args, { home })
  const said = async (...args: string[]) => (await cli(...args)).stdout
  const before = `if (!process.env.SITE) throw new Error('SITE is not set')`
  const routes = `if (url.pathname === '/print') console.log('printed on request')`

  await cli('app', 'env', 'set', 'desk', 'SITE=a=b', '--before-deploy')
  const folder = temporaryFolder(bunApp('desk', { says: 'one', before, routes }))
  expect(await said('deploy', folder)).toStartWith('Deployed desk 1. No server is running')
  expect(await said('app', 'stop', 'desk')).toContain('stays so until')

  const server = await startTestServer({ home })
  try {
    const url = `http://desk.localhost:${new URL(server.url).port}`
    expect(await cli('app', 'open', 'desk')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is stopped'),
    })
    expect(await said('app', 'start', 'desk')).toBe(`Version 1 of desk is running at ${url}\n`)
    await deploy(server.api, bunApp('desk', { says: 'two' }))
    expect(await said('app', 'rollback', 'desk')).toStartWith('Version 1')
    expect(await textOf(server, 'desk')).toBe('one')

    const following = startCli(['app', 'logs', 'desk', '-f'], { home })
    const [apps, packages, shown, opened, variables, wrong] = await Promise.all([
      said('app', 'list'),
      said('list'),
      said('show', 'desk'),
      said('app', 'open', 'desk'),
      said('app', 'env', 'desk', '--json'),
      cli('app', 'restart', 'dsk'),
    ])
    expect(apps).toMatch(/desk +app +1 +running +http/)
    expect(packages).toContain(`running  (app at ${url})`)
    expect(shown).toMatch(/^ +1 .* active/m)
    expect([opened, JSON.parse(variables)]).toEqual([`${url}\n`, [{ key: 'SITE', value: 'a=b' }]])
    expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean "desk"') })
    await eventually(() => following.seen.stdout.includes('[toolcrib] Version 1 is running.'))
    await visit(server, 'desk', '/print')
    await eventually(() => following.seen.stdout.includes('printed on request'))
    following.child.kill()
    await following.ended

    await cli('app', 'env', 'rm', 'desk', 'SITE')
    expect(await cli('app', 'start', 'desk')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('SITE is not set'),
    })
    await cli('app', 'env', 'set', '--global', 'SITE=shared')
    expect(await textOf(server, 'desk')).toBe('one')
  } finally {
    await server.stop()
  }
  expect(await said('app', 'logs', 'desk')).toContain('printed on request')
})
