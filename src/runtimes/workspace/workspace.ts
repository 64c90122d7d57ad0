import {
  chmodSync,
  closeSync,
  ftruncateSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  symlinkSync,
  writeSync,
} from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { FunctionDefinition } from '../../model/definition'
import { writeJson } from '../../model/json'
import { removeTree } from '../../sources/remove-tree'
import type { InputFile, Task } from '../runtime'

/** Each is a mount of its own in the sandbox, so a job cannot swap it for a link. */
export const MOUNTED_FOLDERS = ['in', 'out', 'scratch']

/** Every folder that a clean workspace has. */
export const WORKSPACE_FOLDERS = ['', ...MOUNTED_FOLDERS, 'in/files', 'out/files', 'out/artifacts']

/** A file that is rewritten for each job through a descriptor that stays open. */
class OpenFile {
  private readonly descriptor: number
  private text = ''
  private size = 0

  constructor(path: string) {
    this.descriptor = openSync(path, 'wx')
  }

  replace(text: string): void {
    if (text === this.text) return
    const bytes = Buffer.from(text)
    // Bun ignores the position unless the length is given.
    for (let done = 0; done < bytes.length; ) {
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, done)
    }
    if (bytes.length < this.size) ftruncateSync(this.descriptor, bytes.length)
    this.text = text
    this.size = bytes.length
  }

  close(): void {
    closeSync(this.descriptor)
  }
}

interface WorkspaceOptions {
  /** Links to put at the top, by name, so that a relative path finds the package's own files. */
  links: Record<string, string>
  /** Names in `/tmp` that are mount points, or 'all' where jobs share a process and so its `/tmp`. */
  keptTemporary: string[] | 'all'
}

/** The host's side of one `/workspace`. It serves one job at a time. */
export class Workspace {
  readonly root: string
  readonly temporary: string
  private readonly base: string
  private files: { data: OpenFile; list: OpenFile } | null = null
  private rebuilt = true

  constructor(
    parent: string,
    private readonly options: WorkspaceOptions,
  ) {
    this.base = realpathSync(mkdtempSync(join(parent, 'w-')))
    this.root = join(this.base, 'workspace')
    this.temporary = join(this.base, 'tmp')
    for (const folder of [...MOUNTED_FOLDERS.map((name) => join(this.root, name)), this.temporary]) {
      mkdirSync(folder, { recursive: true })
    }
    this.reset()
  }

  /** Writes a job's inputs. Tells whether the folders are new since the job before. */
  stage({ fn, inputs }: Task): { inputsJson: string; rebuilt: boolean } {
    const inputsJson = writeJson(inputs)
    this.files?.data.replace(inputsJson)
    this.files?.list.replace(fileListOf(fn))
    const { rebuilt } = this
    this.rebuilt = false
    return { inputsJson, rebuilt }
  }

  /** Copies the file inputs, and gives the name of each under `in/files/`. */
  async stageFiles(files: InputFile[]): Promise<Record<string, string>> {
    const nameOf = ({ port, extension }: InputFile): string => (extension ? `${port}.${extension}` : port)
    const staged = mkdtempSync(join(this.base, 'staged-'))
    await Promise.all(files.map((file) => file.copyTo(join(staged, nameOf(file)))))
    this.moveIn(staged, 'in/files')
    return Object.fromEntries(files.map((file) => [file.port, nameOf(file)]))
  }

  /** Makes it as new, after a job that touched it. */
  reset(): void {
    this.closeFiles()
    const { links, keptTemporary } = this.options
    emptyFolder(this.root, MOUNTED_FOLDERS)
    for (const name of MOUNTED_FOLDERS) emptyFolder(join(this.root, name), [])
    if (keptTemporary !== 'all') emptyFolder(this.temporary, keptTemporary)
    for (const [name, target] of Object.entries(links)) {
      if (!MOUNTED_FOLDERS.includes(name)) symlinkSync(target, join(this.root, name))
    }
    mkdirSync(join(this.root, 'in/files'))
    mkdirSync(join(this.root, 'out/artifacts'))
    const staged = mkdtempSync(join(this.base, 'staged-'))
    this.files = {
      data: new OpenFile(join(this.root, 'in/data.json')),
      list: new OpenFile(join(staged, 'list.json')),
    }
    this.moveIn(staged, 'out/files')
  }

  remove(): void {
    this.closeFiles()
    removeTree(this.base)
  }

  /** As `remove`, without holding up the server: removing folders can take longer than a short job. */
  async removeInBackground(): Promise<void> {
    this.closeFiles()
    await rm(this.base, { recursive: true, force: true }).catch(() => removeTree(this.base))
  }

  /** A folder is filled out of the job's sight and then moved, as a rename never follows a link. */
  private moveIn(staged: string, name: string): void {
    renameSync(staged, join(this.root, name))
    this.rebuilt = true
  }

  private closeFiles(): void {
    this.files?.data.close()
    this.files?.list.close()
    this.files = null
  }
}

function emptyFolder(folder: string, kept: string[]): void {
  chmodSync(folder, 0o755)
  for (const name of readdirSync(folder)) if (!kept.includes(name)) removeTree(join(folder, name))
}

const fileLists = new WeakMap<FunctionDefinition, string>()

function fileListOf(fn: FunctionDefinition): string {
  return fileLists.getOrInsertComputed(fn, () => {
    const names = (required: boolean): string[] =>
      fn.outputs
        .filter((port) => port.type.kind === 'file' && port.required === required)
        .map(({ name }) => name)
    return JSON.stringify({ required: names(true), optional: names(false) })
  })
}
