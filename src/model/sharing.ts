/** How a package's files become the zip that is passed on. */
export interface SharePlan {
  /** `<name>-<version>.zip` */
  filename: string
  /** The zip's one top folder. */
  folder: string
  /** The package keeps lasting data, which is its owner's and stays behind. */
  without_data: boolean
  /** Why the zip would be refused on import. */
  warnings: string[]
}

/** A version never holds `.env` itself, but may hold `.env.local` or `prod.env`. */
const ENV_FILE = /(^|\/)(\.env\.[^/]*|[^/]*\.env)$/i
const TEMPLATE = /(^|[/._-])(example|sample|template|dist)(\.env)?$/i

export const isSecretsFile = (path: string): boolean => ENV_FILE.test(path) && !TEMPLATE.test(path)

/** Whether a shared zip leaves out this file or folder. */
export function staysBehind(path: string, withoutData: boolean): boolean {
  return (withoutData && path === 'data') || isSecretsFile(path)
}
