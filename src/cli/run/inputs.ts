import { accessSync, constants, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, resolve } from 'node:path'
import { readSettings } from '../../engine/settings'
import type { Problem } from '../../model/result'
import type { Port } from '../../model/types/port-type'
import { readArguments } from '../../model/values/read-argument'
import type { Values } from '../../model/values/value'
import { EXIT, Failure, systemReason } from '../failure'
import type { Assignment } from './call'

export interface Inputs {
  payload: Values
  /** The path of each file input. */
  files: Map<string, string>
}

/** The shell leaves a `~` alone after `=@`. */
function locate(folder: string, written: string): string {
  return resolve(folder, written.replace(/^@/, '').replace(/^~(?=\/)/, homedir))
}

function whyUnreadable(path: string): string | undefined {
  try {
    accessSync(path, constants.R_OK)
    return statSync(path).isFile() ? undefined : 'it is not a plain file'
  } catch (error) {
    return systemReason(error)
  }
}

async function readBase(inputFile: string | undefined, ports: Port[]): Promise<Values> {
  if (inputFile === undefined) return {}
  const { readInputFile } = await import('./input-file')
  return readInputFile(inputFile, ports, readSettings().limits)
}

/** The inputs of `--input`, overridden by those on the command line. The server checks their values. */
export async function gatherInputs(
  ports: Port[],
  assignments: Assignment[],
  inputFile?: string,
): Promise<Inputs> {
  const filePorts = new Set(ports.filter((port) => port.type.kind === 'file').map((port) => port.name))
  const files = new Map<string, string>()
  const problems: Problem[] = []
  const refuse = (path: string, reason: string): void => {
    problems.push({ path, message: `${path} ${reason}.` })
  }

  const base = Object.entries(await readBase(inputFile, ports))
  for (const [name, value] of base.filter(([name, value]) => filePorts.has(name) && value !== null)) {
    if (typeof value === 'string') files.set(name, locate(dirname(inputFile ?? '.'), value))
    else refuse(name, 'takes a file, so give its path as text')
  }

  const assigned = new Set<string>()
  for (const { path: name, text } of assignments.filter(({ path }) => filePorts.has(path))) {
    if (assigned.has(name)) refuse(name, 'is given twice')
    else if (text.startsWith('@')) files.set(name, locate('.', text))
    else refuse(name, `takes a file. Write ${name}=@${text || 'PATH'}`)
    assigned.add(name)
  }
  for (const [name, path] of files) {
    const reason = whyUnreadable(path)
    if (reason) refuse(name, `cannot be read from ${path}: ${reason}`)
  }

  const payload = readArguments(
    assignments.filter(({ path }) => !filePorts.has(path)),
    ports,
    Object.fromEntries(base.filter(([name]) => !filePorts.has(name))),
  )
  if (payload.ok && problems.length === 0) return { payload: payload.value, files }
  if (!payload.ok) problems.push(...payload.problems)
  throw new Failure(EXIT.wrongCall, { message: 'The inputs cannot be read.', problems })
}
