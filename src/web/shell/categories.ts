import type { PackageView } from '../../api/schemas/packages'

type Listed = Pick<PackageView, 'name' | 'title' | 'category'>

export interface Category<T> {
  name: string
  categories: Category<T>[]
  packages: T[]
}

/** Deeper levels share the last one, as the sidebar has no room to indent them. */
const DEEPEST = 3

export function packageTitle({ title, name }: Pick<PackageView, 'name' | 'title'>): string {
  return title?.trim() || name
}

/** Such a package is one tool, and needs no list of functions. */
export function isSingleTool({ functions }: PackageView): boolean {
  return functions.length === 1 && functions[0]?.name === 'run'
}

/** Nests packages by category, whatever its letter case. Those without one are at the top. */
export function byCategory<T extends Listed>(packages: T[]): Category<T> {
  const root: Category<T> = { name: '', categories: [], packages: [] }
  for (const pkg of packages.toSorted((a, b) => packageTitle(a).localeCompare(packageTitle(b)))) {
    levelsOf(pkg.category)
      .reduce(childOf<T>, root)
      .packages.push(pkg)
  }
  return root
}

function levelsOf(category: string | null): string[] {
  const levels = (category ?? '')
    .split('/')
    .map((level) => level.trim())
    .filter(Boolean)
  return [...levels.slice(0, DEEPEST - 1), levels.slice(DEEPEST - 1).join(' / ')].filter(Boolean)
}

function childOf<T>({ categories }: Category<T>, name: string): Category<T> {
  const known = categories.find((category) => category.name.toLowerCase() === name.toLowerCase())
  if (known) return known
  const made = { name, categories: [], packages: [] }
  categories.push(made)
  categories.sort((a, b) => a.name.localeCompare(b.name))
  return made
}
