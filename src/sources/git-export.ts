import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import type { Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import type { Problem } from '../model/result'
import { isExcludedName } from './excluded'
import type { Git } from './git-program'
import { checkPath, nameProblem } from './names'
import { refuseProblems } from './refusals'
import { type PackageFile, selectFiles } from './select-files'
import { ListedTree, type TreeNode } from './tree'

const MODES = { file: '100644', executable: '100755', link: '120000', submodule: '160000' }
const LISTING_LINE = /^(\d+) \w+ (\w+) +(\S+)\t(.*)$/s
const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\noid /
const MAX_LFS_POINTER_BYTES = 200
const USE_A_CLONE = 'which a deploy does not fetch. Clone the repository and deploy that folder.'

/** Writes the files that a version holds, byte for byte as committed. Limits are checked before writing. */
export async function exportCommit(
  git: Git,
  repository: string,
  commit: string,
  into: string,
  limits: Limits,
): Promise<void> {
  const tree = await readTree(git, commit)
  const files = await selectFiles(tree, limits)

  // These outrank the commit's own attributes, which could convert files or run a filter program.
  await mkdir(join(repository, 'info'), { recursive: true })
  await writeFile(join(repository, 'info/attributes'), '* -text -filter -ident -working-tree-encoding\n')
  await mkdir(into, { recursive: true })
  const index = files.map(
    (file) =>
      `${file.executable ? MODES.executable : MODES.file} ${tree.content(file.origin)}\t${file.path}\0`,
  )
  const workTree = `--work-tree=${resolve(into)}`
  await outputOf(git, [workTree, 'update-index', '-z', '--index-info'], index.join(''))
  await outputOf(git, [workTree, 'checkout-index', '--all', '--force'])
  refuseProblems(await findMissingContent(into, files))
}

async function readTree(git: Git, commit: string): Promise<ListedTree<string>> {
  const tree = new ListedTree((blob: string) => outputOf(git, ['cat-file', 'blob', blob]))
  const problems: Problem[] = []
  for (const line of (await outputOf(git, ['ls-tree', '-r', '-l', '-z', commit])).split('\0')) {
    const [, mode, blob, size, path] = LISTING_LINE.exec(line) ?? []
    if (!blob || !path || path.split('/').some(isExcludedName)) continue
    const node: TreeNode =
      mode === MODES.link
        ? { kind: 'link' }
        : { kind: 'file', size: Number(size), executable: mode === MODES.executable }

    const problem = checkPath(path)
    if (problem) problems.push(problem)
    else if (mode === MODES.submodule)
      problems.push({ path, message: `"${path}" is a submodule, ${USE_A_CLONE}` })
    else if (path.includes('\uFFFD')) problems.push(nameProblem(path, 'is not UTF-8. Rename it.'))
    else if (!tree.add(path.split('/'), node, blob))
      problems.push(nameProblem(path, 'is in the commit twice.'))
  }
  refuseProblems(problems)
  return tree
}

/** Files that Git LFS replaced with a pointer, and those that git passed over for their name (`git~1`). */
async function findMissingContent(folder: string, files: PackageFile[]): Promise<Problem[]> {
  const problems: Problem[] = []
  for (const { path, size } of files) {
    if (!(await Bun.file(join(folder, path)).exists())) {
      problems.push(nameProblem(path, 'is one that git will not write. Rename it.'))
    } else if (
      size <= MAX_LFS_POINTER_BYTES &&
      LFS_POINTER.test(await readFile(join(folder, path), 'utf8'))
    ) {
      problems.push({ path, message: `"${path}" is kept in Git LFS, ${USE_A_CLONE}` })
    }
  }
  return problems
}

export async function outputOf(git: Git, args: string[], stdin?: string): Promise<string> {
  const { ok, stdout, stderr } = await git(args, stdin)
  if (!ok) throw new Refusal('invalid', `git could not read the repository: ${stderr.trim()}`)
  return stdout
}
