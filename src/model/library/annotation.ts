export const LINE_KINDS = ['job', 'run', 'sweep'] as const
export const SUBJECT_KINDS = [...LINE_KINDS, 'file', 'package', 'workflow'] as const

/** What a line of the history stands for. */
export type LineKind = (typeof LINE_KINDS)[number]
export type SubjectKind = (typeof SUBJECT_KINDS)[number]

export const LONGEST_LABEL = 200
/** Of a tag or a workspace. */
export const LONGEST_NAME = 60
export const MOST_TAGS = 32

/** What a person adds to a result or a tool. A tool with a star is a favourite. */
export interface Annotation {
  starred: boolean
  label: string | null
  tags: string[]
}

/** What is left out stays as it is. */
export interface AnnotationChange extends Partial<Annotation> {
  add_tags?: string[]
  remove_tags?: string[]
}

export const NO_ANNOTATION: Annotation = { starred: false, label: null, tags: [] }

export function isBlank({ starred, label, tags }: Annotation): boolean {
  return !starred && label === null && tags.length === 0
}

/** Names that differ only in letter case, or in how an accent is encoded, are one name. */
export function foldName(name: string): string {
  return name.trim().normalize('NFC').toLowerCase()
}

/** Each name once, in the spelling that comes first. */
export function distinctNames(names: string[]): string[] {
  return [...Map.groupBy(names, foldName).values()].flatMap((spellings) => spellings.slice(0, 1))
}

export function applyChange(before: Annotation, change: AnnotationChange): Annotation {
  const removed = new Set(change.remove_tags?.map(foldName))
  const tags = distinctNames([...(change.tags ?? before.tags), ...(change.add_tags ?? [])])
  return {
    starred: change.starred ?? before.starred,
    label: change.label === undefined ? before.label : change.label || null,
    tags: tags.filter((tag) => !removed.has(foldName(tag))),
  }
}
