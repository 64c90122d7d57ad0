import type { FileType } from '../types/port-type'
import { listed } from '../wording'

/** What follows the last dot of a file's name, in the caller's letter case. Empty when there is none. */
export function extensionOf(filename: string): string {
  const name = filename.slice(Math.max(filename.lastIndexOf('/'), filename.lastIndexOf('\\')) + 1)
  const dot = name.lastIndexOf('.')
  return dot > 0 ? name.slice(dot + 1) : ''
}

export function hasAllowedExtension(filename: string, { extensions }: FileType): boolean {
  const name = filename.toLowerCase()
  return extensions.length === 0 || extensions.some((extension) => name.endsWith(`.${extension}`))
}

export function describeFileType({ extensions }: FileType): string {
  const dotted = extensions.map((extension) => `.${extension}`)
  return dotted.length === 0 ? 'a file' : `a ${listed(dotted, 'or')} file`
}
