import { readFileSync, statSync } from 'node:fs'
import { DEFAULT_LIMITS } from '../../model/limits'
import { decodeText } from '../../model/text'
import type { FileSource } from '../importer'

/** A server often gives its description under a name with no extension, such as `api-docs`. */
const NAME = /\.(json|ya?ml)$|(^|\/)(openapi|swagger|api-docs|spec|schema)$/i
const VERSION_KEY =
  /(^|[{,]\s*)["']?(openapi|swagger|swaggerVersion)["']?\s*:\s*["']?\d|^ +(openapi|swagger):\s*["']?\d/m

export function isApiDescription({ file, path }: FileSource): boolean {
  if (!NAME.test(file)) return false
  if (statSync(path).size > DEFAULT_LIMITS.jsonBytes) return /openapi|swagger/i.test(file)
  return VERSION_KEY.test(decodeText(readFileSync(path)))
}
