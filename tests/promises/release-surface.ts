// Takes what is offered now as promised. It refuses to drop a promise.
import { existsSync } from 'node:fs'
import { breaks } from './breaks'
import { currentSurface, releasedSurface, snapshotPath } from './surface'

/** A line for each route, schema or command, so that a change shows in a diff. */
function inLines(value: unknown, depth: number): string {
  if (depth === 0 || typeof value !== 'object' || value === null || Array.isArray(value))
    return JSON.stringify(value)
  const lines = Object.entries(value).map(
    ([key, part]) => `${JSON.stringify(key)}: ${inLines(part, depth - 1)}`,
  )
  return `{\n${lines.join(',\n')}\n}`
}

const current = await currentSurface()
const broken = existsSync(snapshotPath('openapi')) ? breaks(releasedSurface(), current) : []
if (broken.length > 0) {
  console.error(`These would break programs that work today:\n${broken.join('\n')}`)
  process.exit(1)
}
for (const [name, surface] of Object.entries(current)) {
  await Bun.write(snapshotPath(name), `${inLines(surface, name === 'openapi' ? 3 : 1)}\n`)
}
