import { expect, test } from 'bun:test'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { temporaryFolder } from '../../../tests/support/folders'
import { DEFAULT_LIMITS } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { file, hardLink, symlink, tarOf, unpacked } from './archive.test-support'
import { toArchive } from './image-archive'
import { mountPoint } from './mount-points'

const read = (root, path) => readFileSync(root.hostPath(root.resolve(path)), 'utf8')

test('files keep their content, time and executable bit, and lose every other privilege', async () => {
  const long = `${'déjà/'.repeat(40)}vu`
  const big = 'abcdefg'.repeat(500_000)
  const root = await unpacked(
    [
      { name: './locked/', type: 'directory', mode: 0 },
      { ...file('locked/su', big, 0o6710), mtime: new Date(86_400_000) },
      file(long, 'long', 0),
      file('empty'),
      hardLink('same', 'locked/su'),
      { name: 'disk', type: 'block-device', devmajor: 8 },
      hardLink('disk2', 'disk'),
      { name: 'pipe', type: 'fifo' },
    ],
    { workingFolder: '/app/work' },
  )
  expect([read(root, 'same') === big, read(root, long), read(root, 'empty')]).toEqual([true, 'long', ''])
  const { mode, mtimeMs } = root.stat('/same')
  expect([mode & 0o7700, mtimeMs, root.stat(long).mode & 0o7700]).toEqual([0o700, 86_400_000, 0o600])
  expect(['disk', 'disk2', 'pipe'].map((name) => root.stat(name))).toEqual([undefined, undefined, undefined])
  expect(root.stat('/app/work').isDirectory()).toBe(true)
})

test('links resolve inside the image, for files and for mount points', async () => {
  const root = await unpacked([
    symlink('lib', '/usr/lib'),
    symlink('up', '../../..'),
    symlink('workspace', '/srv/../data'),
    symlink('tmp', '/var/tmp'),
    symlink('etc/resolv.conf', '../run/resolv.conf'),
    file('lib/a', 'a'),
    file('up/b', 'b'),
  ])
  expect([read(root, '/usr/lib/a'), read(root, '/b')]).toEqual(['a', 'b'])
  expect(mountPoint(root, '/workspace/in')).toBe('/data/in')
  expect(['/data/in', '/tmp'].map((path) => root.stat(path).isDirectory())).toEqual([true, true])
  expect(root.stat('/etc/resolv.conf').isFile()).toBe(true)
})

test.each([
  [[file('../a')], 'leads out of it'],
  [[hardLink('a', '../b')], 'leads out of it'],
  [[hardLink('a', 'b')], 'no file of it'],
  [[symlink('a', 'b'), symlink('b', 'a'), file('a/c')], 'loop of links'],
  [[file('workspace')], '"/workspace" must be a folder'],
  [[symlink('workspace', '/proc/self')], '/workspace is a link into /proc'],
])('%j is refused with "%s"', async (entries, words) => {
  await expect(unpacked(entries)).rejects.toThrow(words)
})

test('an image past a limit is refused by its name', async () => {
  const entries = [file('a', '123'), file('b', '456')]
  await expect(unpacked(entries, { limits: { imageFiles: 1 } })).rejects.toThrow('TOOLCRIB_MAX_IMAGE_FILES')
  await expect(unpacked(entries, { limits: { imageBytes: 5 } })).rejects.toThrow('TOOLCRIB_MAX_IMAGE_MB')
})

test('an export that was cut short is not kept', async () => {
  const whole = Buffer.concat(await Array.fromAsync(tarOf([file('a', 'x'.repeat(5000))])))
  const archive = toArchive(new Blob([whole.subarray(0, 3000)]).stream(), '/', DEFAULT_LIMITS)
  await expect(Array.fromAsync(archive)).rejects.toThrow('end of data')
})

test('no archive touches what lies beside its folder', async () => {
  const names = [
    'a',
    'b',
    'a/kept',
    'a/new',
    'b/a/new',
    'workspace',
    'workspace/in',
    'etc',
    'etc/hosts',
    'sys',
  ]
  const name = fc.constantFrom(...names)
  const target = fc.constantFrom('..', '../beside', '../../beside/kept', 'BESIDE', 'BESIDE/kept', '/a', 'b')
  const entry = fc.oneof(
    name.map((path) => file(path, 'changed')),
    name.map((path) => ({ name: path, type: 'directory' })),
    { arbitrary: fc.tuple(name, target).map((pair) => symlink(...pair)), weight: 3 },
    fc.tuple(name, name).map((pair) => hardLink(...pair)),
  )
  const property = fc.asyncProperty(fc.array(entry, { minLength: 2, maxLength: 6 }), async (entries) => {
    const parent = temporaryFolder({ 'beside/kept': 'kept' })
    const beside = join(parent, 'beside')
    const aimed = entries.map((one) => ({ ...one, linkname: one.linkname?.replace('BESIDE', beside) }))
    await unpacked(aimed, { parent }).catch((error) => expect(error).toBeInstanceOf(Refusal))
    expect([readdirSync(parent).sort(), readdirSync(beside)]).toEqual([['beside', 'image'], ['kept']])
    expect([readFileSync(join(beside, 'kept'), 'utf8'), statSync(join(beside, 'kept')).nlink]).toEqual([
      'kept',
      1,
    ])
  })
  await fc.assert(property, { seed: 5, numRuns: 300 })
})
