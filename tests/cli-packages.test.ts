import { expect, test } from 'bun:test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { $ } from 'bun'
import { cliWith, inBothModes, kit } from './cli.test-support'
import { commitAll, LAUNCHER } from './support/cli'
import { temporaryFolder, writeFiles } from './support/folders'

test.each([
  // 10 kN over the 113.097 mm² of a 12 mm circle.
  ['basic', /stress +88\.42 MPa/],
  ['files', /peak_stress +-120 MPa/],
])('the %s template passes without a warning, and runs as `new` says', async (template, expected) => {
  const [home, cwd] = [temporaryFolder(), temporaryFolder()]
  const cli = cliWith({ home, cwd })
  const { stdout } = await cli.run(['new', 'my tools/2024', '--template', template])
  const report = await cli.json(['validate', 'my tools/2024'])
  expect(report.checks.filter(({ status }) => status === 'warn' || status === 'fail')).toEqual([])

  const suggested = stdout.match(/toolcrib (run .*)/)?.[1]
  const ran = await cli.run([], { command: ['sh', '-c', `node "$0" ${suggested}`, LAUNCHER] })
  expect(ran.stdout).toMatch(expected)
  expect((await cli.json(['deploy', 'my tools/2024'])).package.name).toBe('2024')
})

inBothModes((cli) => {
  const versionOf = async (target: string) => (await cli.json(['show', target])).version
  const listed = async (...args: string[]) =>
    (await cli.json(['list', ...args])).packages.map(({ name }) => name)

  test('a wrong answer fails validate and deploy with exit 1, and the old version serves on', async () => {
    const { path } = await cli.json(['new', join(temporaryFolder(), 'bar')])
    expect(await cli.json(['deploy', path])).toMatchObject({
      functions_deployed: 1,
      deployment_qualified: true,
    })
    expect((await cli.run(['deploy', path])).stdout).toContain('Nothing changed')

    const edited = (file: string, from: string, to: string) => ({
      [file]: readFileSync(join(path, file), 'utf8').replace(from, to),
    })
    writeFiles(path, { ...edited('calculation.py', '/ 4', '/ 2'), ...edited('mecapy.yml', '0.1.0', '0.2.0') })
    const validated = await cli.run(['validate', path])
    expect(validated.code).toBe(1)
    expect(validated.stdout).toContain('10 kN on 20 mm')
    expect((await cli.json(['deploy', path], 1)).detail.report.overall).toBe('fail')
    expect((await cli.json(['validate', 'bar'])).overall).toBe('pass')
    expect(await versionOf('bar')).toBe('0.1.0')
  })

  test('a broken manifest exits 1 with its line', async () => {
    const folder = temporaryFolder({ 'mecapy.yml': 'version: "1"\npackage:\n\tname: x\n' })
    for (const command of ['deploy', 'run']) {
      const { code, stderr } = await cli.run([command, folder])
      expect(stderr).toMatch(/mecapy\.yml(:|,? line )3/)
      expect(code).toBe(1)
    }
  })

  test('deploys a zip and a git ref, and refuses other content under the same version', async () => {
    const cwd = temporaryFolder(kit('shipped'))
    await $`python3 -m zipfile -c ../shipped-${process.pid}.zip mecapy.yml kit.py`.cwd(cwd)
    expect((await cli.json(['deploy', `../shipped-${process.pid}.zip`], 0, { cwd })).package.version).toBe(
      '1.0.0',
    )
    writeFiles(cwd, { 'extra.txt': 'more' })
    expect((await cli.json(['deploy', cwd], 1)).detail.message).toContain('1.0.0')

    writeFiles(cwd, kit('shipped', '1.1.0'))
    await commitAll(cwd)
    await $`git branch stable`.cwd(cwd)
    writeFiles(cwd, kit('shipped', '1.2.0'))
    await commitAll(cwd)
    expect((await cli.json(['deploy', '.', '--ref', 'stable'], 0, { cwd })).package.version).toBe('1.1.0')
    expect((await cli.json(['deploy', pathToFileURL(cwd).href])).package.version).toBe('1.2.0')
  })

  test('lists and shows a package, whose text cannot drive the terminal', async () => {
    const files = kit('shown, description: "red \\e[31m\\a"')
    await cli.json(['deploy', temporaryFolder(files)])
    expect((await cli.run(['list', 'shown'])).stdout).toMatch(/^shown +1\.0\.0 +ready +stress, echo/m)
    const { stdout } = await cli.run(['show', 'shown'])
    expect(stdout).toContain('red \\x1b[31m\\x07')
    expect(stdout).toMatch(/in +force +Force +N/)
  })

  test('yank and archive can be undone', async () => {
    for (const version of ['1.0.0', '2.0.0'])
      await cli.json(['deploy', temporaryFolder(kit('aging', version))])
    expect((await cli.json(['yank', 'aging@2.0.0'])).is_yanked).toBe(true)
    expect(await versionOf('aging')).toBe('1.0.0')
    await cli.json(['yank', 'aging@2.0.0', '--undo'])
    expect(await versionOf('aging')).toBe('2.0.0')

    await cli.json(['archive', 'aging'])
    expect([await listed('aging'), await listed('aging', '--all')]).toEqual([[], ['aging']])
    await cli.json(['archive', 'aging', '--undo'])
    expect(await listed('aging')).toEqual(['aging'])
  })

  test('remove names its effects and needs a yes, also when every version is yanked', async () => {
    await cli.json(['deploy', temporaryFolder(kit('doomed'))])
    await cli.json(['run', 'doomed', 'echo'])
    await cli.json(['yank', 'doomed'])
    expect((await cli.json(['run', 'doomed', 'echo'], 2)).detail.message).toContain('yanked')
    const { detail } = await cli.json(['remove', 'doomed'], 2)
    expect(detail.message).toMatch(/doomed with 1 version and 1 job .* --yes/)
    expect(await cli.json(['remove', 'doomed', '--yes'])).toEqual({ name: 'doomed', versions: 1, jobs: 1 })
    await cli.json(['show', 'doomed'], 2)
  })

  test('doctor reports on the home', async () => {
    const { home, report } = await cli.json(['doctor'])
    const { stdout } = await cli.run(['doctor'])
    for (const text of [home, report.checks[0].name, `Overall: ${report.overall}`])
      expect(stdout).toContain(text)
  })
})
