import { expect, test } from 'bun:test'
import { runBunTests } from '../scripts/bun-test.js'
import { isStale } from '../scripts/node-modules.js'
import { temporaryFolder } from './support/folders'

const PASSING = 'test("a", () => expect(1).toBe(1))'

test.each([
  ['passes and skips', { 'a.test.ts': `${PASSING}; test.skip("b", () => {})` }, [1, 0, 1]],
  ['a failure', { 'a.test.ts': `${PASSING}; test("b", () => expect(1).toBe(2))` }, [1, 1, 0]],
  ['a file that does not load', { 'a.test.ts': PASSING, 'b.test.ts': 'import "./gone"' }, [1, 1, 0]],
  ['a crash', { 'a.test.ts': 'process.kill(process.pid, "SIGKILL")' }, [0, 1, 0]],
  ['an early exit with code 0', { 'a.test.ts': 'test("a", () => process.exit(0))' }, [0, 1, 0]],
  ['no test at all', { 'a.test.ts': '' }, [0, 1, 0]],
])('npm test counts %s', (_, files, [passed, failed, skipped]) => {
  const tally = runBunTests(process.execPath, [], { cwd: temporaryFolder(files), stdio: 'ignore' })
  expect(tally).toEqual({ passed, failed, skipped })
})

test('node_modules is stale when a package that counts is missing or of another version', () => {
  const packages = {
    '': {},
    'node_modules/needed': { version: '1.0.0' },
    'node_modules/for-macos': { version: '1.0.0', optional: true },
    'node_modules/linter': { version: '1.0.0', dev: true },
  }
  const lock = { 'package-lock.json': JSON.stringify({ packages }) }
  const withVersion = (version: string) =>
    temporaryFolder({ ...lock, 'node_modules/needed/package.json': JSON.stringify({ version }) })
  expect(isStale(temporaryFolder(lock), false)).toBe(true)
  expect(isStale(withVersion('0.9.0'), false)).toBe(true)
  expect(isStale(withVersion('1.0.0'), false)).toBe(false)
  expect(isStale(withVersion('1.0.0'), true)).toBe(true)
})
