import { expect, test } from 'bun:test'
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { DEFAULT_LIMITS } from '../model/limits'
import { contentOf, pythonZip, refusalOf } from './sources.test-support'
import { unpackZip } from './zip'

async function unpack(zip, limits = {}, into = temporaryFolder()) {
  await unpackZip(zip, into, { ...DEFAULT_LIMITS, ...limits })
  return contentOf(into)
}

const entries = (...names) => names.map((name) => `z.writestr(${JSON.stringify(name)}, "text")`).join('\n')

test.each([
  ['macOS', ['tool/', 'tool/a', 'tool/b/c', '__MACOSX/tool/._a', '.DS_Store']],
  ['PowerShell', ['tool\\', 'tool\\a', 'tool\\b\\', 'tool\\b\\c']],
  ['a script that keeps ./', ['./a', './b//c']],
  ['appending the same file', ['a', 'b/c', 'a']],
  ['a folder beside its environment', ['tool/a', 'tool/b/c', 'venv/pyvenv.cfg']],
])('a zip from %s gives the same files', async (_maker, names) => {
  expect(await unpack(pythonZip(entries(...names)))).toEqual({ a: 'text', 'b/c': 'text' })
})

test.each([
  ['code page 437', 'Prüfung.csv', 'cp437'],
  ['UTF-8 without its flag', 'Prüfung梁.csv', 'utf-8'],
])('a name in %s is read', async (_encoding, name, codec) => {
  const raw = `"${name}".encode("${codec}")`
  const zip = pythonZip(
    `z.writestr("X" * len(${raw}), "1")`,
    `data = data.replace(b"X" * len(${raw}), ${raw})`,
  )
  expect(await unpack(zip)).toEqual({ [name]: '1' })
})

test('pipes are left out and special mode bits dropped', async () => {
  const into = temporaryFolder()
  const zip = pythonZip('add("pipe", "", 0o010644)\nadd("run", "x", 0o104777)')
  expect(await unpack(zip, {}, into)).toEqual({ run: '(executable) x' })
  expect(statSync(join(into, 'run')).mode & 0o7777).toBe(0o755)
})

test('bad names are all refused before anything is written', async () => {
  const bad = [
    '../up',
    'a/../../up',
    '..\\up2',
    '/root',
    'C:\\drive',
    'lïne\nend',
    'n'.repeat(256),
    'a/child',
    'b',
  ]
  const parent = temporaryFolder()
  const zip = pythonZip(`${entries('a', 'b/child', ...bad)}\nz.writestr("a", "other")`)
  const { problems } = await refusalOf(unpack(zip, {}, join(parent, 'into')))
  expect(problems.map(({ path, message }) => [path.slice(0, 10), /" (\w+ \w+)/.exec(message)[1]])).toEqual([
    ['../up', 'leads out'],
    ['a/../../up', 'leads out'],
    ['../up2', 'leads out'],
    ['/root', 'leads out'],
    ['C:/drive', 'leads out'],
    ['lïne\nend', 'has a'],
    ['nnnnnnnnnn', 'is too'],
    ['a/child', 'clashes with'],
    ['b', 'clashes with'],
    ['a', 'clashes with'],
  ])
  expect(readdirSync(parent)).toEqual([])
})

test.each([
  ['empty', 'data = b""', 'The file is not a zip archive.'],
  ['of another kind', 'data = b"<html>" * 100', 'The file is not a zip archive.'],
  ['cut short', 'data = data[:-30]', 'The zip is damaged or cut short'],
  ['changed', 'data = data.replace(b"172.4", b"112.4")', '"a" in the zip is damaged'],
  ['encrypted', 'data[6] |= 1; data[central + 8] |= 1', '"a" in the zip is encrypted.'],
  ['in bzip2', 'data[8] = data[central + 10] = 12', '"a" in the zip uses a compression'],
])('a file that is %s is refused with the cause', async (_fault, alter, expected) => {
  const zip = pythonZip('add("a", "stress = 172.4", 0o100644)', alter)
  expect((await refusalOf(unpack(zip))).message).toStartWith(expected)
})

test('an entry that understates its size cannot pass the limit', async () => {
  const understate = 'for offset in (22, central + 24): struct.pack_into("<I", data, offset, 100)'
  const zip = pythonZip('z.writestr("zeros", bytes(20_000_000))', understate)
  const into = temporaryFolder()
  expect((await refusalOf(unpack(zip, { unpackedBytes: 1000 }, into))).message).toContain('is damaged')
  expect(statSync(join(into, 'zeros')).size).toBeLessThanOrEqual(100)
})

test('the archive limit is on the size of the zip', async () => {
  const zip = pythonZip(entries('a'))
  const { size } = statSync(zip)
  expect(await unpack(zip, { archiveBytes: size })).toEqual({ a: 'text' })
  expect((await refusalOf(unpack(zip, { archiveBytes: size - 1 }))).message).toContain(
    'TOOLCRIB_MAX_ARCHIVE_MB',
  )
})
