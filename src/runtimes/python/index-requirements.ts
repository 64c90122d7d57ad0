import { whyAdministratorsOnly } from '../../model/host-reach'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'

const NAME = /^[A-Za-z0-9][\w.-]*/
const ARCHIVE = /\.(whl|zip|tar|tgz|tbz|txz|tlz|gz|bz2|xz|lz|lzma|zst)$/i
/** Extras, versions and markers. With no `@`, `/`, `:` or `$`, nothing can name a place or a variable. */
const AFTER_NAME = /^ ?(\[[\w ,.-]*\])? ?([(<>=!~][\w .,*+()<>=!~-]*)?(;[\w .,*+()<>=!~'"-]*)?$/
const HASHES = / --hash[ =]\w+:[0-9a-f]+/gi

function isFromIndex(line: string): boolean {
  const requirement = line.replace(HASHES, '')
  const [name] = NAME.exec(requirement) ?? []
  if (!name || ARCHIVE.test(name) || requirement.includes(' -')) return false
  return AFTER_NAME.test(requirement.slice(name.length))
}

/**
 * Rewrites a requirements file as one plain line for each package, so that the installer reads only what was
 * checked here. Refuses an option, a URL and a path: the installer would follow them outside the sandbox.
 */
export function indexRequirements(text: string): string {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/(^|\s)#.*/s, ''))
    .join('\n')
    .replaceAll('\\\n', ' ')
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .filter(Boolean)
  const problems = lines
    .filter((line) => !isFromIndex(line))
    .map((line) => ({
      path: '',
      message: `${quote(line)} is not a package's name, with or without versions.`,
    }))
  if (problems.length === 0) return lines.join('\n')
  throw new Refusal('invalid', `requirements.txt cannot be installed. ${whyAdministratorsOnly('builds')}`, {
    problems,
  })
}
