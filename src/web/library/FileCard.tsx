import { Link } from '@tanstack/react-router'
import {
  Box,
  File,
  FileArchive,
  FileAudio,
  FileCode,
  FileImage,
  FileSpreadsheet,
  FileText,
  FileVideo,
  type LucideIcon,
} from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { LibraryFile } from '../../api/schemas/library'
import type { FileKind } from '../../model/library/file-kinds'
import { formatBytes, functionTitle } from '../ui/format'
import { Timestamp } from '../ui/Timestamp'
import { AnnotateButton } from './AnnotateButton'
import { Marks } from './Marks'
import { StarButton } from './StarButton'

const ICONS: Record<FileKind, LucideIcon> = {
  image: FileImage,
  table: FileSpreadsheet,
  document: FileText,
  text: FileCode,
  audio: FileAudio,
  video: FileVideo,
  model: Box,
  archive: FileArchive,
  other: File,
}

export function FileCard({ file }: { file: LibraryFile }): ReactNode {
  const [isUnreadable, setUnreadable] = useState(false)
  const Icon = ICONS[file.type]
  const target = { id: file.job_id, file: file.path }
  return (
    <li className="flex min-w-0 flex-col overflow-hidden rounded-lg border bg-surface">
      <a
        href={file.uri}
        download={file.filename}
        title={`Download ${file.filename}`}
        className="group -outline-offset-2"
      >
        <div className="flex h-32 items-center justify-center border-b bg-sunken p-2">
          {file.thumbnail_uri && !isUnreadable ? (
            // On white, as plots are drawn in black on nothing.
            <img
              src={file.thumbnail_uri}
              alt=""
              loading="lazy"
              onError={() => setUnreadable(true)}
              className="max-h-full max-w-full rounded-sm bg-[white] object-contain"
            />
          ) : (
            <Icon size={32} strokeWidth={1.25} className="text-muted" />
          )}
        </div>
        <div className="truncate px-3 pt-2 font-medium group-hover:text-accent">{file.filename}</div>
      </a>
      <div className="flex flex-1 flex-col px-3 pb-1 text-xs text-muted">
        <Link
          to="/jobs/$id"
          params={{ id: file.job_id }}
          className="truncate py-1 hover:text-accent hover:underline"
        >
          {file.package_name} · {functionTitle(file.function_name)}
        </Link>
        <Marks {...file} />
        <div className="mt-auto -mr-1.5 flex items-center">
          <span className="flex max-h-lh flex-1 flex-wrap gap-x-2 overflow-hidden">
            <span>{formatBytes(file.size)}</span>
            <Timestamp at={file.created_at} brief />
          </span>
          <AnnotateButton target={target} annotation={file} />
          <StarButton target={target} starred={file.starred} />
        </div>
      </div>
    </li>
  )
}
