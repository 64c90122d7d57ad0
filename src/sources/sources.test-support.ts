import { execFileSync } from 'node:child_process'
import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { type Files, temporaryFolder } from '../../tests/support/folders'
import { Refusal } from '../model/refusal'

export function folderWith(files: Files, links: Record<string, string> = {}) {
  const folder = temporaryFolder(files)
  for (const [name, target] of Object.entries(links)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    symlinkSync(target, join(folder, name))
  }
  return folder
}

/** Everything under a folder that is no folder: text by path, marked if executable or not a plain file. */
export function contentOf(folder: string) {
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((path) => {
    const stats = lstatSync(join(folder, path))
    if (stats.isDirectory()) return []
    if (!stats.isFile()) return [[path, '(not a plain file)']]
    return [[path, (stats.mode & 0o100 ? '(executable) ' : '') + readFileSync(join(folder, path), 'utf8')]]
  })
  return Object.fromEntries(entries)
}

export async function refusalOf(work: Promise<unknown>) {
  const error = await work.then(
    () => new Error('It was not refused.'),
    (thrown) => thrown,
  )
  if (error instanceof Refusal) return error
  throw error
}

/** A zip by Python's zipfile. `fill` has the open archive as `z`; `alter` then has its bytes as `data`. */
export function pythonZip(fill: string, alter = '') {
  const path = join(temporaryFolder(), 'package.zip')
  const script = `
import os, pathlib, struct, sys, zipfile
def add(name, content, mode):
    info = zipfile.ZipInfo(name)
    info.external_attr = mode << 16
    z.writestr(info, content)
z = zipfile.ZipFile(sys.argv[1], "w", zipfile.ZIP_DEFLATED)
${fill}
z.close()
data = bytearray(pathlib.Path(sys.argv[1]).read_bytes())
central = data.find(b"PK\\x01\\x02")
${alter}
pathlib.Path(sys.argv[1]).write_bytes(data)`
  execFileSync('python3', ['-W', 'ignore', '-c', script, path])
  return path
}

export function zipOfFolder(folder: string, prefix = '') {
  return pythonZip(`
os.chdir(${JSON.stringify(folder)})
for parent, folders, files in os.walk("."):
    for name in folders + files:
        path = os.path.normpath(os.path.join(parent, name))
        if os.path.islink(path): add("${prefix}" + path, os.readlink(path), 0o120777)
        else: z.write(path, "${prefix}" + path)`)
}

export function git(folder: string, ...args: string[]) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid']
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' }
  return execFileSync('git', [...identity, ...args], {
    cwd: folder,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
  }).trim()
}

/** Commits all that is in the folder, making it a repository if need be, and gives the commit's id. */
export function commitAll(folder: string) {
  git(folder, 'init', '--initial-branch=main')
  git(folder, 'add', '--all', '--force')
  git(folder, 'commit', '--message=Change')
  return git(folder, 'rev-parse', 'HEAD')
}
