import { childPath, type Tree } from './tree'

const EXCLUDED_NAMES = new Set([
  // Secrets, history and installed dependencies
  '.env',
  '.git',
  '.hg',
  '.svn',
  '.venv',
  'node_modules',
  // Caches
  '__pycache__',
  '.cache',
  '.hypothesis',
  '.ipynb_checkpoints',
  '.mypy_cache',
  '.nox',
  '.pytest_cache',
  '.ruff_cache',
  '.tox',
  // What file managers leave behind
  '__macosx',
  '.ds_store',
  'desktop.ini',
  'icon\r',
  'thumbs.db',
])

/** Compiled Python, macOS attribute files (`._x`), and the dangling links that Emacs locks with (`.#x`). */
const EXCLUDED_PATTERN = /\.py[co]$|^\.[_#]/

/** Whether a version never holds a file or folder of this name, at any depth and in any letter case. */
export function isExcludedName(name: string): boolean {
  const lowered = name.toLowerCase()
  return EXCLUDED_NAMES.has(lowered) || EXCLUDED_PATTERN.test(lowered)
}

export function isVirtualEnvironment(tree: Tree, path: string): boolean {
  return tree.node(path)?.kind === 'folder' && tree.node(childPath(path, 'pyvenv.cfg')) !== undefined
}

export function isExcluded(tree: Tree, folder: string, name: string): boolean {
  return isExcludedName(name) || isVirtualEnvironment(tree, childPath(folder, name))
}
