import { posix } from 'node:path'
import type { Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import { fail, type Result, succeed } from '../model/result'
import { didYouMean } from '../model/suggest'
import { listPackageFiles, type PackageFile } from '../sources/folder'
import { isAbsoluteName } from '../sources/links'

/** The files that a version of a folder holds. A path that is found here cannot lead out of it. */
export class PackageFiles {
  private readonly byFoldedPath: Map<string, PackageFile[]>
  // Each suggestion reads every path, so a flood of wrong paths gets none.
  private suggestionsLeft = 50

  constructor(
    readonly folder: string,
    readonly all: PackageFile[],
  ) {
    this.byFoldedPath = Map.groupBy(all, (file) => fold(file.path))
  }

  static async of(folder: string, limits: Limits): Promise<PackageFiles> {
    return new PackageFiles(folder, await listPackageFiles(folder, limits))
  }

  /** Finds a file as its author's system would have: with either slash, and in any letter case. */
  find(written: string, from = '.'): Result<PackageFile> {
    const path = pathInPackage(written, from)
    if (path === null) return fail('', `"${written}" is outside the package. Give a relative path within it.`)
    const alike = this.byFoldedPath.get(fold(path)) ?? []
    const file = alike.length === 1 ? alike[0] : alike.find((candidate) => candidate.path === path)
    if (file) return succeed(file)
    const paths = this.suggestionsLeft-- > 0 ? this.all.map((candidate) => candidate.path) : []
    return fail('', `The package has no file "${path}".${didYouMean(path, paths)}`)
  }

  /** For a path that the caller gave, and not the package. */
  require(written: string): PackageFile {
    const found = this.find(written)
    if (found.ok) return found.value
    throw Refusal.ofProblems(found.problems)
  }
}

/** The path from the package's root, or null when it leads out of the package. */
export function pathInPackage(written: string, from = '.'): string | null {
  const slashed = written.replaceAll('\\', '/')
  const path = posix.join(from, slashed)
  return isAbsoluteName(slashed) || /^\.\.(\/|$)/.test(path) ? null : path
}

function fold(path: string): string {
  return path.normalize('NFC').toLowerCase()
}
