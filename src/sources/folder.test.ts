import { expect, test } from 'bun:test'
import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { DEFAULT_LIMITS } from '../model/limits'
import { listPackageFiles } from './folder'
import { packFolder } from './pack'
import { folderWith, refusalOf } from './sources.test-support'

const list = (folder) => listPackageFiles(folder, DEFAULT_LIMITS)

test('files are sorted by path, without pipes, and an absolute link may stay inside', async () => {
  const folder = folderWith({ 'a/b': '12', 'a.py': '1', Z: '', 'sub/.git': 'gitdir: x' })
  execFileSync('mkfifo', [join(folder, 'pipe')])
  symlinkSync(join(folder, 'a/b'), join(folder, 'link'))
  expect(await list(folder)).toEqual([
    { path: 'Z', size: 0, executable: false },
    { path: 'a.py', size: 1, executable: false },
    { path: 'a/b', size: 2, executable: false },
    { path: 'link', size: 2, executable: false },
  ])
})

test('a missing folder, a file and a name with a backslash are refused', async () => {
  const folder = folderWith({ 'a\\b': '' })
  expect((await refusalOf(list(join(folder, 'none')))).message).toContain('none does not exist')
  expect((await refusalOf(list(join(folder, 'a\\b')))).message).toContain('is a file')
  expect((await refusalOf(list(folder))).message).toContain('has a backslash')
})

test('links that multiply empty folders end at the limit', async () => {
  const levels = Array.from({ length: 30 }, (_, level) => level)
  const links = levels.flatMap((level) => ['a', 'b'].map((name) => [`${level}/${name}`, `../${level + 1}`]))
  const folder = folderWith({}, Object.fromEntries(links))
  mkdirSync(join(folder, '30'))
  const refusal = await refusalOf(listPackageFiles(folder, { ...DEFAULT_LIMITS, packageFiles: 50 }))
  expect(refusal.kind).toBe('too_large')
})

test('Python reads a packed folder', async () => {
  const zip = await packFolder(folderWith({ 'only/梁.py': 'x = 1' }), DEFAULT_LIMITS)
  const script = `import io, json, sys, zipfile
z = zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read()))
print(json.dumps({name: z.read(name).decode() for name in z.namelist()}))`
  const output = execFileSync('python3', ['-c', script], { input: await zip.bytes(), encoding: 'utf8' })
  expect(JSON.parse(output)).toEqual({ 'package/only/梁.py': 'x = 1' })
})

test('a large file is packed in pieces, and Python finds its bytes and its checksum right', async () => {
  const content = Buffer.concat([randomBytes(1_200_000), Buffer.alloc(1_200_000)])
  const zip = await packFolder(folderWith({ mesh: content }), DEFAULT_LIMITS)
  const script = `import hashlib, io, sys, zipfile
print(hashlib.sha256(zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read())).read("package/mesh")).hexdigest())`
  const output = execFileSync('python3', ['-c', script], { input: await zip.bytes(), encoding: 'utf8' })
  expect(output.trim()).toBe(Bun.SHA256.hash(content, 'hex'))
})

test.each([2000, 4_000_000])('packing %d bytes stops at the archive limit', async (bytes) => {
  const packing = packFolder(folderWith({ noise: randomBytes(bytes) }), {
    ...DEFAULT_LIMITS,
    archiveBytes: 1500,
  })
  expect((await refusalOf(packing)).message).toContain('TOOLCRIB_MAX_ARCHIVE_MB')
})
