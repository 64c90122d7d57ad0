export type TreeNode =
  { kind: 'file'; size: number; executable: boolean } | { kind: 'folder' | 'link' | 'special' }

/** A folder, a zip or a commit, seen the same way. Paths are posix and relative; the root is `''`. */
export interface Tree {
  names(folder: string): string[]
  /** Does not follow links. */
  node(path: string): TreeNode | undefined
  linkTarget(path: string): Promise<string>
}

export function childPath(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`
}

/** A tree built from a flat list of paths. Each carries `Content`, which says where its bytes are. */
export class ListedTree<Content> implements Tree {
  private readonly folders = new Map<string, string[]>([['', []]])
  private readonly leaves = new Map<string, { node: TreeNode; content: Content }>()

  constructor(private readonly readText: (content: Content) => Promise<string>) {}

  /** False when the path is taken, or one of its folders is taken by a file. */
  add(segments: string[], node: TreeNode, content: Content): boolean {
    let folder = ''
    for (const [index, name] of segments.entries()) {
      const path = childPath(folder, name)
      const isLeaf = index === segments.length - 1
      if (this.leaves.has(path) || (isLeaf && this.folders.has(path))) return false
      if (!this.folders.has(path)) {
        this.folders.get(folder)?.push(name)
        if (isLeaf) this.leaves.set(path, { node, content })
        else this.folders.set(path, [])
      }
      folder = path
    }
    return true
  }

  names(folder: string): string[] {
    return this.folders.get(folder) ?? []
  }

  node(path: string): TreeNode | undefined {
    return this.folders.has(path) ? { kind: 'folder' } : this.leaves.get(path)?.node
  }

  content(path: string): Content {
    const leaf = this.leaves.get(path)
    if (!leaf) throw new Error(`${path} is not a file of this tree.`)
    return leaf.content
  }

  linkTarget(path: string): Promise<string> {
    return this.readText(this.content(path))
  }
}
