import { realpathSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pointLink } from './point-link'

const ROOT = resolve(import.meta.dir, '../../..')

const KIT = new Map([
  ['@because/hype', 'hype'],
  ['hype', 'hype'],
  ['@because/forge', 'forge'],
  ['forge', 'forge'],
  ['@because/toes', 'toes'],
  ['@toolcrib/client', 'client'],
])

/** Whether Toolcrib's own module stands in for this dependency, whatever version is asked for. */
export function isSupplied(name: string): boolean {
  return name === 'hono' || KIT.has(name)
}

/** The kit imports this very copy, and JSX from two copies of Hono does not mix. */
function honoFolder(): string {
  const entry = realpathSync(Bun.resolveSync('hono', ROOT))
  return entry.slice(0, entry.lastIndexOf('/dist/'))
}

/** Links the kit and Hono into an app's folder. It is done at each start, as Toolcrib may have moved. */
export function linkSupplied(folder: string): void {
  pointLink(join(folder, 'node_modules/hono'), honoFolder())
  for (const [name, kit] of KIT) pointLink(join(folder, 'node_modules', name), join(ROOT, 'kit', kit))
}
