import type { Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import type { Problem } from '../model/result'
import { isExcluded, isVirtualEnvironment } from './excluded'
import { followLink } from './links'
import { checkPath, nameProblem } from './names'
import { overLimit, refuseProblems } from './refusals'
import { childPath, type Tree } from './tree'

export interface PackageFile {
  /** Posix and relative. Accents are composed (NFC), as in source code; macOS often stores them apart. */
  path: string
  size: number
  executable: boolean
}

export interface SelectedFile extends PackageFile {
  /** The plain file of the tree that has the bytes. */
  origin: string
}

export function modeOf(file: PackageFile): number {
  return file.executable ? 0o755 : 0o644
}

/**
 * The files that a version made from this tree holds, sorted by path.
 * Every source comes through here, so the same content gives the same version from all of them.
 */
export async function selectFiles(tree: Tree, limits: Limits, root = ''): Promise<SelectedFile[]> {
  if (isVirtualEnvironment(tree, root)) {
    throw new Refusal(
      'invalid',
      'The package folder is itself a Python environment (it has a pyvenv.cfg). Move the environment to .venv.',
    )
  }
  const selection = new Selection(tree, root, limits)
  await selection.addFolder(root, '')
  refuseProblems(selection.problems)
  return selection.files.sort((a, b) => (a.path < b.path ? -1 : 1))
}

class Selection {
  readonly files: SelectedFile[] = []
  readonly problems: Problem[] = []
  private readonly openFolders = new Set<string>()
  private bytes = 0
  private revisits = 0

  constructor(
    private readonly tree: Tree,
    private readonly root: string,
    private readonly limits: Limits,
  ) {}

  async addFolder(origin: string, path: string, isLinked = false): Promise<void> {
    this.openFolders.add(origin)
    const taken = new Map<string, string>()
    for (const name of this.tree.names(origin).toSorted()) {
      // Links to folders of links multiply the work even when they never reach a file.
      if (isLinked && ++this.revisits > 10 * this.limits.packageFiles)
        throw overLimit(this.limits, 'packageFiles')
      if (isExcluded(this.tree, origin, name)) continue
      const child = childPath(path, name.normalize('NFC'))
      const countBefore = this.files.length
      await this.add(childPath(origin, name), child, isLinked)
      if (this.files.length === countBefore) continue

      const twin = taken.get(child.toLowerCase())
      taken.set(child.toLowerCase(), child)
      if (twin === undefined) continue
      this.problems.push(
        nameProblem(child, `is the same as "${twin}" on macOS and Windows. Rename one of them.`),
      )
    }
    this.openFolders.delete(origin)
  }

  private async add(origin: string, path: string, isLinked: boolean): Promise<void> {
    const problem = checkPath(path)
    if (problem) return void this.problems.push(problem)

    // Sockets, pipes and devices have no content. They are left out, as git leaves them out.
    const node = this.tree.node(origin)
    if (node?.kind === 'folder') await this.addFolder(origin, path, isLinked)
    else if (node?.kind === 'link') await this.addLink(origin, path)
    else if (node?.kind === 'file')
      this.addFile({ path, origin, size: node.size, executable: node.executable })
  }

  private async addLink(origin: string, path: string): Promise<void> {
    const target = await followLink(this.tree, this.root, origin, path)
    if (!target.ok) return void this.problems.push(...target.problems)
    if (this.openFolders.has(target.value)) {
      const message = `The link "${path}" leads to a folder that holds it, which makes a loop. Remove it.`
      return void this.problems.push({ path, message })
    }
    await this.add(target.value, path, true)
  }

  private addFile(file: SelectedFile): void {
    this.files.push(file)
    this.bytes += file.size
    if (this.files.length > this.limits.packageFiles) throw overLimit(this.limits, 'packageFiles')
    if (this.bytes > this.limits.unpackedBytes) throw overLimit(this.limits, 'unpackedBytes')
  }
}
