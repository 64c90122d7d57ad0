import { closeSync, openSync, readSync } from 'node:fs'
import { posix } from 'node:path'
import type { Image } from '../../model/environments/container'
import { quote } from '../../model/wording'
import type { ImageRoot } from './image-root'
import { pathOf } from './launcher'
import { mountOver } from './mount-points'

const SHELL = /^(ba|da|a|k|z)?sh$/
const INTERPRETER = /^(python[\d.]*|node|perl|ruby|Rscript|julia|octave)$/
const START_BYTES = 1024

/** Why an entrypoint could not start in an image, found without running anything. Null when nothing is in its way. */
export function checkEntrypoint(root: ImageRoot, image: Image, argv: string[]): string | null {
  const [program = '', script] = argv
  const locate = (path: string): string =>
    root.resolve(path.startsWith('/') ? path : `${image.workingFolder}/${path}`)
  const isFile = (path: string): boolean => !mountOver(path) && root.stat(path)?.isFile() === true
  const isProgram = (path: string): boolean => isFile(path) && ((root.stat(path)?.mode ?? 0) & 0o100) !== 0

  if (argv.some((word) => word.includes('\0'))) return 'The entrypoint holds a NUL character.'
  const folders = program.includes('/') ? [''] : pathOf(image).split(':')
  const candidates = folders.map((folder) => locate(posix.join(folder, program)))
  const path = candidates.find(isProgram) ?? candidates.find(isFile)
  if (path === undefined) {
    if (/\s/.test(program))
      return `The image has no program ${quote(program)}. Give each word as an item of the list.`
    if (program.includes('/')) return missing(locate(program))
    const advice = isFile(locate(program))
      ? `Write ./${program} for the one in its WORKDIR.`
      : 'Install it, or give its full path.'
    return `The image has no program ${quote(program)} on its PATH (${pathOf(image)}). ${advice}`
  }
  if (!isProgram(path)) return `${path} is not executable. Add "RUN chmod +x ${path}" to the Dockerfile.`

  const start = startOf(root, path)
  if (/^(ï»¿#!|#![^\n]*\r\n)/.test(start)) return savedOnWindows(path)
  const interpreter = /^#![ \t]*(\S+)/.exec(start)?.[1]
  if (interpreter && !isProgram(locate(interpreter))) {
    return `${path} starts with #!${interpreter}, but the image has no such program.`
  }

  const name = posix.basename(program)
  if (!script || script.startsWith('-') || !(SHELL.test(name) || INTERPRETER.test(name))) return null
  const scriptPath = locate(script)
  // An input may be the script, and without a slash a name may be looked up in other ways.
  if (mountOver(scriptPath) === '/workspace/in') return null
  if (!root.stat(scriptPath) || mountOver(scriptPath))
    return script.includes('/') ? missing(scriptPath) : null
  const isWindowsScript =
    SHELL.test(name) && isFile(scriptPath) && /^[^\n]*\r\n/.test(startOf(root, scriptPath))
  return isWindowsScript ? savedOnWindows(scriptPath) : null
}

/** Why jobs could not start in the image's `WORKDIR`. */
export function checkWorkingFolder(root: ImageRoot, { workingFolder }: Image): string | null {
  const resolved = root.resolve(workingFolder)
  const mount = mountOver(resolved)
  if (mount === undefined) {
    return root.stat(resolved)?.isDirectory()
      ? null
      : `The image's WORKDIR, ${workingFolder}, is not a folder.`
  }
  return mount === resolved || /^\/workspace\/(in\/files|out\/files|out\/artifacts)$/.test(resolved)
    ? null
    : `The image's WORKDIR is ${workingFolder}, but each job gets a new ${mount}. Use another folder, such as /app.`
}

function missing(path: string): string {
  const mount = mountOver(path)
  return mount
    ? `Each job gets a new ${mount}, which hides ${path}. Put it elsewhere, such as in /app.`
    : `The image has no file ${path}. COPY it there, or mend the path.`
}

function savedOnWindows(path: string): string {
  return `${path} has Windows line ends (CRLF) or a byte-order mark, which Linux does not run. Save it as plain UTF-8 with LF.`
}

function startOf(root: ImageRoot, path: string): string {
  const bytes = Buffer.alloc(START_BYTES)
  const descriptor = openSync(root.hostPath(path), 'r')
  try {
    return bytes.toString('latin1', 0, readSync(descriptor, bytes))
  } finally {
    closeSync(descriptor)
  }
}
