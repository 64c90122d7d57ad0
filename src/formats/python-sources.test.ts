import { afterAll, expect, test } from 'bun:test'
import { temporaryFolder } from '../../tests/support/folders'
import { pythonPackage } from '../../tests/support/packages'
import { DEFAULT_LIMITS } from '../model/limits'
import { openTestRuntime, testState } from '../runtimes/python/runtime.test-support'
import { loadPackage } from './formats'

const { runtime, close } = openTestRuntime()
afterAll(close)

const CODE = 'def f(x: float):\n    """Prüfung"""\n    return x\n'
const latin1 = (text: string) => Buffer.from(text, 'latin1')

function load(saved: Buffer) {
  return loadPackage(temporaryFolder(pythonPackage('saved', CODE, { files: { 'main.py': saved } })), {
    runtimes: runtime,
    occasion: 'run',
    stateOf: async () => testState(),
    onLog() {},
    limits: DEFAULT_LIMITS,
  })
}

test.each([
  ['a mark and CRLF', Buffer.from(`\ufeff${CODE.replaceAll('\n', '\r\n')}`), 'Prüfung'],
  ['CR', Buffer.from(CODE.replaceAll('\n', '\r')), 'Prüfung'],
  ['a coding line', latin1(`# coding: cp1251\n${CODE.replace('Prüfung', '\xe1\xee\xeb\xf2')}`), 'болт'],
])('a source with %s is read as Python reads it', async (_, saved, description) => {
  expect((await load(saved)).runnable.definition.functions).toMatchObject([{ description }])
})

test.each([
  ['is UTF-16', Buffer.from(`\ufeff${CODE}`, 'utf16le')],
  ['is not UTF-8', latin1(CODE)],
])('a source that %s is named as that', async (cause, saved) => {
  const failed = (await load(saved)).checks.find(({ status }) => status === 'fail')
  expect(failed.details).toContain(`main.py ${cause}`)
})
