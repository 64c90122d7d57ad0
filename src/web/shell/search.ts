import type { PackageView } from '../../api/schemas/packages'
import { foldText } from '../../model/library/words'

function searchable(...texts: string[]): string {
  return foldText(texts.join(' ')).replace(/[_-]/g, ' ')
}

/** Tells whether some texts together hold every word of `query`. */
export function matcher(query: string): (...texts: string[]) => boolean {
  const words = searchable(query).split(/\s+/).filter(Boolean)
  return (...texts) => {
    const text = searchable(...texts)
    return words.every((word) => text.includes(word))
  }
}

/** The packages that hold every word of `query`, each with only its functions that do. */
export function searchPackages(packages: PackageView[], query: string): PackageView[] {
  if (query.trim() === '') return packages
  const matches = matcher(query)
  return packages.flatMap((pkg) => {
    const names = `${pkg.name} ${pkg.title ?? ''}`
    // From the closest match to the loosest, so that a function's name is not lost among descriptions.
    const functions = [
      pkg.functions.filter((fn) => matches(names, fn.name)),
      pkg.functions.filter((fn) => matches(names, fn.name, fn.description)),
    ].find((found) => found.length > 0)
    if (functions) return [{ ...pkg, functions }]
    return matches(names, pkg.description, pkg.category ?? '', ...pkg.tags) ? [pkg] : []
  })
}
