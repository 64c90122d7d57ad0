import { describe, expect, test } from 'bun:test'
import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { DEFAULT_LIMITS } from '../model/limits'
import { copyPackage } from './folder'
import { cloneGit } from './git'
import { packFolder } from './pack'
import { commitAll, contentOf, folderWith, refusalOf, zipOfFolder } from './sources.test-support'
import { unpackZip } from './zip'

const SOURCES = {
  folder: copyPackage,
  zip: (from, to, limits) => unpackZip(zipOfFolder(from), to, limits),
  'zip with a wrapper': (from, to, limits) => unpackZip(zipOfFolder(from, 'wrapper/'), to, limits),
  'packed folder': async (from, to, limits) => {
    const zip = join(temporaryFolder(), 'packed.zip')
    await Bun.write(zip, await packFolder(from, limits))
    await unpackZip(zip, to, limits)
  },
  git: (from, to, limits) => {
    commitAll(from)
    return cloneGit({ url: from }, to, limits)
  },
}

describe.each(Object.entries(SOURCES))('from a %s', (_name, bring) => {
  async function version(folder, limits = {}) {
    const into = join(temporaryFolder(), 'version')
    await bring(folder, into, { ...DEFAULT_LIMITS, ...limits })
    return contentOf(into)
  }

  test('a version holds the content and none of the clutter', async () => {
    const kept = {
      'mecapy.yml': 'a\r\nb',
      '.env.example': 'KEY=',
      'data/Prüfung (2) 梁.csv': '1;2',
      '__proto__/constructor': 'x',
      'pkg/__init__.py': '',
    }
    const clutter = [
      '.env',
      'pkg/.ENV',
      '.venv/bin/python',
      'pkg/env311/pyvenv.cfg',
      'pkg/env311/lib/site.py',
      'web/node_modules/a/index.js',
      'pkg/__pycache__/a.txt',
      'pkg/old.pyc',
      '.mypy_cache/a',
      '__MACOSX/a',
      'data/.DS_Store',
      'data/._table.csv',
    ]
    const folder = folderWith(
      { ...kept, ...Object.fromEntries(clutter.map((name) => [name, 'clutter'])), 'run.sh': 'true' },
      { 'pkg/env311/python': '/nowhere/python3', '.#mecapy.yml': 'user@host.1' },
    )
    chmodSync(join(folder, 'run.sh'), 0o700)
    const limits = { packageFiles: 6, unpackedBytes: 16 }
    expect(await version(folder, limits)).toEqual({ ...kept, 'run.sh': '(executable) true' })
  })

  test('accents that macOS stored apart are composed', async () => {
    expect(await version(folderWith({ 'u\u0308.csv': '1' }))).toEqual({ '\u00fc.csv': '1' })
  })

  test('links that stay inside become copies', async () => {
    const links = { b: 'a', deep: 'lib/sub', c: 'deep/../x', 'lib/up': '../b' }
    expect(await version(folderWith({ a: 'A', 'lib/x': 'X', 'lib/sub/y': 'Y' }, links))).toEqual({
      a: 'A',
      b: 'A',
      c: 'X',
      'deep/y': 'Y',
      'lib/sub/y': 'Y',
      'lib/up': 'A',
      'lib/x': 'X',
    })
  })

  test('bad links are all refused by name', async () => {
    const outside = join(temporaryFolder({ file: 'outside' }), 'file')
    const links = { abs: outside, gone: 'a/none', key: '.env', 'lib/back': '..', ping: 'ping', up: '../x' }
    const { problems } = await refusalOf(version(folderWith({ a: '', '.env': 'KEY=1' }, links)))
    expect(problems.map((problem) => problem.message)).toEqual([
      'The link "abs" leads out of the package. Put a copy of its target in its place.',
      'The link "gone" leads to nothing. Mend or remove it.',
      'The link "key" leads to ".env", which a version never holds. Remove the link.',
      'The link "lib/back" leads to a folder that holds it, which makes a loop. Remove it.',
      'The link "ping" is part of a loop of links. Remove it.',
      'The link "up" leads out of the package. Put a copy of its target in its place.',
    ])
  })

  test('names that differ only in letter case are refused', async () => {
    const folder = folderWith({ 'Beam.py': '1', 'beam.py': '2' })
    // A disk that ignores case has made one file of the two.
    if (Object.keys(contentOf(folder)).length === 1) return
    expect((await refusalOf(version(folder))).message).toContain('"beam.py" is the same as "Beam.py"')
  })

  test('a folder that is itself an environment is refused', async () => {
    const { message } = await refusalOf(version(folderWith({ 'pyvenv.cfg': '', 'mecapy.yml': '' })))
    expect(message).toContain('itself a Python environment')
  })

  test.each([
    [{ packageFiles: 2 }, 'TOOLCRIB_MAX_PACKAGE_FILES'],
    [{ unpackedBytes: 11 }, 'TOOLCRIB_MAX_UNPACKED_MB'],
  ])('copies of links count against the limit %j', async (limits, setting) => {
    const refusal = await refusalOf(version(folderWith({ a: '1234', b: '1234' }, { c: 'a' }), limits))
    expect(refusal).toMatchObject({ kind: 'too_large', message: expect.stringContaining(setting) })
  })
})
