import { fail, type Result, succeed } from '../model/result'
import { isExcluded } from './excluded'
import { childPath, type Tree } from './tree'

/** As many links as Linux follows for one path. */
const MAX_HOPS = 40

export function isAbsoluteName(name: string): boolean {
  return /^(\/|[a-z]:\/)/i.test(name)
}

/**
 * Where a link ends: a path under `root` that holds no further links.
 * It goes a step at a time, as the system does, since `..` after a link leaves the link's target.
 */
export async function followLink(
  tree: Tree,
  root: string,
  link: string,
  shownAs: string,
): Promise<Result<string>> {
  const refuse = (reason: string): Result<never> => fail(shownAs, `The link "${shownAs}" ${reason}`)
  const leadsOut = 'leads out of the package. Put a copy of its target in its place.'
  const ahead = link.slice(root.length).split('/')
  let reached = root
  let hops = 0

  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    if (name === '' || name === '.') continue
    if (name === '..') {
      if (reached === root) return refuse(leadsOut)
      reached = reached.slice(0, Math.max(0, reached.lastIndexOf('/')))
      continue
    }
    if (isExcluded(tree, reached, name)) {
      return refuse(`leads to "${name}", which a version never holds. Remove the link.`)
    }
    const path = childPath(reached, name)
    const node = tree.node(path)
    if (!node) return refuse('leads to nothing. Mend or remove it.')
    if (node.kind !== 'link') {
      reached = path
      continue
    }
    if (++hops > MAX_HOPS) return refuse('is part of a loop of links. Remove it.')
    const target = await tree.linkTarget(path)
    if (isAbsoluteName(target)) return refuse(leadsOut)
    ahead.unshift(...target.split('/'))
  }
  return succeed(reached)
}
