import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const PEERS_HOME = join(import.meta.dir, '../../.cache/bench')

/** Gives a peer its own Python environment with these pinned requirements, and returns its interpreter. */
export function installPeer(name: string, pins: string[]): string {
  const folder = join(PEERS_HOME, name)
  const python = join(folder, 'bin/python')
  const stamp = join(folder, 'installed.txt')
  const wanted = [folder, ...pins].join('\n')
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return python

  console.error(`Installing ${pins.join(', ')}`)
  execFileSync('python3', ['-m', 'venv', '--clear', folder], { stdio: 'inherit' })
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...pins], {
    stdio: 'inherit',
  })
  writeFileSync(stamp, wanted)
  return python
}
