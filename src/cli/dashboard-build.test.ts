import { expect, test } from 'bun:test'
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { PROJECT_ROOT } from '../client/dashboard-fingerprint'

/** A copy of the project where npm would put it, and its `ensureDashboard`. */
async function install() {
  const root = join(temporaryFolder(), 'node_modules', 'toolcrib')
  for (const path of [
    'package.json',
    'src/web',
    'src/model',
    'src/client',
    'src/sources/can-write.ts',
    'src/cli/dashboard-build.ts',
  ]) {
    cpSync(join(PROJECT_ROOT, path), join(root, path), { recursive: true })
  }
  symlinkSync(join(PROJECT_ROOT, 'node_modules'), join(root, 'node_modules'))
  const { ensureDashboard } = await import(join(root, 'src/cli/dashboard-build.ts'))
  return { root, ensureDashboard }
}

const builtAt = (folder: string) => statSync(join(folder, 'index.html')).mtimeMs

test('an install under node_modules builds once, and again only when a source changes', async () => {
  const { root, ensureDashboard } = await install()
  const home = temporaryFolder()
  const folder = await ensureDashboard(home)
  expect(folder).toEndWith(join('toolcrib', 'dist', 'web'))

  const assets = [...readFileSync(join(folder, 'index.html'), 'utf8').matchAll(/(?:src|href)="(.*?)"/g)].map(
    ([, url]) => url,
  )
  for (const url of assets) expect(url).toMatch(/^\/.+-\w{8}\.\w+$/)
  const styles = assets.find((url) => url.endsWith('.css')) ?? ''
  expect(readFileSync(join(folder, styles), 'utf8')).toContain('.max-w-7xl')
  const scripts = readdirSync(folder).filter((name) => name.endsWith('.js.gz'))
  expect(scripts.length).toBeGreaterThan(1)
  const firstLoad = assets
    .filter((url) => url.endsWith('.js'))
    .reduce((sum, url) => sum + statSync(join(folder, `${url}.gz`)).size, 0)
  expect(firstLoad).toBeLessThan(200_000)

  const first = builtAt(folder)
  const source = join(root, 'src/model/json.ts')
  utimesSync(source, new Date(2100, 0), new Date(2100, 0))
  expect(builtAt(await ensureDashboard(home))).toBe(first)

  const good = readFileSync(source, 'utf8')
  appendFileSync(source, 'export const = \n')
  await expect(ensureDashboard(home)).rejects.toThrow('json.ts')
  expect(builtAt(folder)).toBe(first)

  writeFileSync(source, `${good}\n`)
  expect(builtAt(await ensureDashboard(home))).not.toBe(first)
  expect(readdirSync(join(root, 'dist'))).toEqual(['web'])
})

test('an install that cannot be written to builds in the home', async () => {
  const { root, ensureDashboard } = await install()
  // A file in the folder's place stops root too, which permissions do not.
  writeFileSync(join(root, 'dist'), '')
  const home = temporaryFolder()
  expect(await ensureDashboard(home)).toBe(join(home, 'dashboard'))
  expect(existsSync(join(home, 'dashboard', 'index.html'))).toBe(true)
})
