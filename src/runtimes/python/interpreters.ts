import { existsSync, readdirSync, realpathSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join } from 'node:path'
import { runCommand } from '../run-command'
import type { Interpreter, KnownInterpreters } from './known-interpreters'

export const OLDEST_MINOR = 10

// Debian's Python is its own base; a virtual environment's base is the one that it was made from.
const DESCRIBE = `import sys,os,_ctypes
print("%d.%d.%d"%sys.version_info[:3]);print(os.path.realpath(sys._base_executable));print(os.path.realpath(sys.base_prefix))`

export const minorOf = (version: string): number => Number(version.split('.')[1])

interface Candidate {
  path: string
  /** What its name says, which saves starting those that are not wanted. */
  minor: number | null
}

/** Those that match, the highest version first. */
function namesIn(folder: string, pattern: RegExp): string[] {
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(4, '0'))
  try {
    const names = readdirSync(folder).filter((name) => pattern.test(name))
    return names.sort((a, b) => (padded(a) < padded(b) ? 1 : -1))
  } catch {
    return []
  }
}

function findCandidates(): Candidate[] {
  const { PATH = '', PYENV_ROOT, UV_PYTHON_INSTALL_DIR, XDG_DATA_HOME } = process.env
  const pyenv = PYENV_ROOT ?? join(homedir(), '.pyenv')
  const uv = UV_PYTHON_INSTALL_DIR ?? join(XDG_DATA_HOME ?? join(homedir(), '.local/share'), 'uv/python')
  // pyenv's shims are slow to start, and stand for interpreters that are listed below.
  const onPath = PATH.split(delimiter)
    .filter((folder) => folder !== '' && folder !== join(pyenv, 'shims'))
    .flatMap((folder) =>
      namesIn(folder, /^python3(\.\d+)?$/)
        .reverse()
        .map((name) => join(folder, name)),
    )
  const managed = [join(pyenv, 'versions'), uv].flatMap((folder) =>
    namesIn(folder, /^(cpython-)?3\.\d+\.\d+(-|$)/).map((name) => join(folder, name, 'bin/python3')),
  )
  const paths = new Set([...onPath, ...managed].filter(existsSync).map((path) => realpathSync(path)))
  return [...paths].map((path) => {
    const minor = /python3\.(\d+)$/.exec(path)?.[1]
    return { path, minor: minor === undefined ? null : Number(minor) }
  })
}

/** The Pythons on PATH, and under pyenv and uv. */
export class Interpreters {
  private readonly described = new Map<string, Promise<Interpreter | null>>()

  constructor(private readonly known?: KnownInterpreters) {}

  /** The first of that minor version, or of that very version where there is one; any when null. */
  async find(version: string | null): Promise<Interpreter | null> {
    const minor = version === null ? null : minorOf(version)
    let sameMinor: Interpreter | null = null
    for (const candidate of findCandidates()) {
      if (minor !== null && (candidate.minor ?? minor) !== minor) continue
      const found = await this.describe(candidate)
      if (!found || (minor !== null && minorOf(found.version) !== minor)) continue
      if (version === null || version === `3.${minor}` || version === found.version) return found
      sameMinor ??= found
    }
    return sameMinor
  }

  /** The closest minor version. Of two as close the later one wins, as it runs the earlier one's code. */
  async nearest(version: string): Promise<Interpreter | null> {
    const gap = ({ version: other }: Interpreter): number =>
      Math.abs(minorOf(other) - minorOf(version) - 0.25)
    return (await this.all()).sort((a, b) => gap(a) - gap(b))[0] ?? null
  }

  async all(): Promise<Interpreter[]> {
    const found = await Promise.all(findCandidates().map((candidate) => this.describe(candidate)))
    return [...new Map(found.filter((one) => one !== null).map((one) => [one.executable, one])).values()]
  }

  private async describe({ path, minor }: Candidate): Promise<Interpreter | null> {
    if (minor !== null && minor < OLDEST_MINOR) return null
    return this.described.getOrInsertComputed(path, async () => {
      const known = this.known?.get(path)
      if (known) return known
      const { ok, stdout } = await runCommand([path, '-I', '-S', '-c', DESCRIBE], { seconds: 30 })
      const [version = '', executable = '', prefix = ''] = stdout.split('\n')
      if (!(ok && minorOf(version) >= OLDEST_MINOR)) return null
      const found = { version, executable, prefix }
      this.known?.add(path, found)
      return found
    })
  }
}
