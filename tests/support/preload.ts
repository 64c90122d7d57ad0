import { afterAll } from 'bun:test'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { startTestDatabase } from './test-database'

const scratch = mkdtempSync(join(tmpdir(), 'toolcrib-test-'))

for (const name of Object.keys(process.env)) {
  if (name.startsWith('TOOLCRIB_')) delete process.env[name]
}
process.env.TMPDIR = scratch
process.env.TOOLCRIB_HOME = join(scratch, 'home')
// No test may reach this machine's own engine, or a public registry. See containers.ts.
process.env.TOOLCRIB_CONTAINER_ENGINE = 'off'
// Built once for a run of `npm test`, and not by each new home.
process.env.TOOLCRIB_ENVIRONMENTS = join(import.meta.dir, '../../.cache/test-environments')
process.env.UV_PYTHON_DOWNLOADS = 'never'
// The uv that `npm test` installed, so that each new home does not install its own.
process.env.PATH += delimiter + join(import.meta.dir, '../../.cache/python-tools/bin')

afterAll(await startTestDatabase())
afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }))
