import { kindOf } from '../../runtimes/job-kinds'
import type { Version } from '../../store/versions'

// Each value of a label is a series that Prometheus keeps, so none may be a caller's or a package's to choose.
const KIND = /^(python-3\.\d{1,2}|container-(amd64|arm64)|service)$/
const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'])

/** Undefined is a version that has just been removed. */
export function kindLabel(version: Version | undefined): string {
  const kind = version ? kindOf(version.definition) : ''
  return KIND.test(kind) ? kind : 'other'
}

export const methodLabel = (method: string): string => (METHODS.has(method) ? method : 'other')

/** What became known of a request while it was answered. */
export interface RequestFacts {
  /** A pattern such as `/api/jobs/{id}`, or `dashboard`, `app`, `/metrics` or `none`. Never the path itself. */
  route: string
  user?: string | null
  /** The route's `{id}`, as the caller wrote it. */
  id?: string
}
