import type { FileType, ListType } from '../../../../model/types/port-type'
import type { Value } from '../../../../model/values/value'
import { dataUrlSize } from '../../../../model/widgets/inputs/formats'
import type { DraftRules, FileDraft } from '../../widget'

/** A file that travels inside the inputs, as a data URL. */
export interface InlineFile {
  filename: string
  size: number
  url: string
}

export type OneFile = FileDraft | InlineFile | 'none'

/** A data URL has no name, so its media type stands for one. */
function inlineFiles(value: Value): InlineFile[] {
  return [value].flat().flatMap((url) => {
    const size = typeof url === 'string' ? dataUrlSize(url) : undefined
    if (typeof url !== 'string' || size === undefined) return []
    return { filename: `File (${/^data:([^;]+)/.exec(url)?.[1] ?? 'text/plain'})`, size, url }
  })
}

export const oneFileRules: DraftRules<FileType, OneFile> = {
  blank: () => 'none',
  read(draft, { path }, reader) {
    if (draft === 'none') return undefined
    if ('url' in draft) return draft.url
    reader.attach(path, draft)
    return undefined
  },
  restore: (value) => inlineFiles(value)[0] ?? 'none',
}

export const manyFilesRules: DraftRules<ListType, InlineFile[]> = {
  blank: () => [],
  read: (files) => (files.length > 0 ? files.map(({ url }) => url) : undefined),
  restore: inlineFiles,
}
