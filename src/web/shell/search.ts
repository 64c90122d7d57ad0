import type { PackageView } from '../../api/schemas/packages'

function searchable(...texts: string[]): string {
  return texts.join(' ').normalize('NFKD').replace(/\p{M}/gu, '').replace(/[_-]/g, ' ').toLowerCase()
}

/** The packages that hold every word of `query`, each with only its functions that do. */
export function searchPackages(packages: PackageView[], query: string): PackageView[] {
  const words = searchable(query).split(/\s+/).filter(Boolean)
  if (words.length === 0) return packages
  const matches = (...texts: string[]): boolean => {
    const text = searchable(...texts)
    return words.every((word) => text.includes(word))
  }
  return packages.flatMap((pkg) => {
    // From the closest match to the loosest, so that a function's name is not lost among descriptions.
    const functions = [
      pkg.functions.filter((fn) => matches(pkg.name, fn.name)),
      pkg.functions.filter((fn) => matches(pkg.name, fn.name, fn.description)),
    ].find((found) => found.length > 0)
    if (functions) return [{ ...pkg, functions }]
    return matches(pkg.name, pkg.description, ...pkg.tags) ? [pkg] : []
  })
}
