import { expect, test } from 'bun:test'
import { join } from 'node:path'
import { temporaryFolder } from './support/folders'
import { ON_POSTGRES } from './support/test-database'

const DISK_BYTES = 32 * 1024 * 1024

// PostgreSQL keeps its records on a disk of its own.
test.skipIf(ON_POSTGRES)('a full disk fails work clearly, and corrupts nothing', async () => {
  const disk = temporaryFolder()
  const mounts = ['--dev-bind', '/', '/', '--size', DISK_BYTES, '--tmpfs', disk]
  const tests = [process.execPath, 'test', '--timeout=100000', './tests/full-disk/on-small-disk.ts']
  const { exitCode, stderr } = await Bun.$`bwrap --die-with-parent ${mounts} ${tests}`
    .cwd(join(import.meta.dir, '..'))
    .env({ ...process.env, SMALL_DISK: disk })
    .quiet()
    .nothrow()
  expect(exitCode, stderr.toString()).toBe(0)
})
