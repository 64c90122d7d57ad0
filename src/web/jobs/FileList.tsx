import { Download } from 'lucide-react'
import type { ReactNode } from 'react'
import type { FileView } from '../../api/schemas/jobs'
import { formatBytes } from '../ui/format'
import { Pager, pageOf, usePaging } from '../ui/Pager'

/** Files to download, by port or by path. */
export function FileList({ title, files }: { title: string; files: Record<string, FileView> }): ReactNode {
  const entries = Object.entries(files)
  const paging = usePaging(entries.length, 15)
  if (entries.length === 0) return null
  return (
    <div>
      <h3 className="mb-1.5 font-medium">{title}</h3>
      <ul className="divide-y rounded-md border">
        {pageOf(entries, paging).map(([[name, { uri, filename, size }]]) => (
          <li key={name} className="flex items-center gap-3 px-3 py-2">
            <a href={uri} download={filename} className="link flex min-w-0 items-center gap-2">
              <Download size={14} className="shrink-0" />
              <span className="truncate">{filename}</span>
            </a>
            <span className="flex-1 truncate text-xs text-muted">{name !== filename && name}</span>
            <span className="text-xs whitespace-nowrap text-muted">{formatBytes(size)}</span>
          </li>
        ))}
      </ul>
      <Pager paging={paging} noun={title.toLowerCase()} />
    </div>
  )
}
