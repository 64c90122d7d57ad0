import { FileText, Upload, X } from 'lucide-react'
import type { ReactNode } from 'react'
import type { FileType } from '../../../model/types/port-type'
import { IconButton } from '../../ui/Button'
import { DropZone } from '../../ui/DropZone'
import { formatBytes } from '../../ui/format'
import type { FieldProps, FileDraft, InputWidget } from '../widget'

function FileField({
  port,
  draft,
  onChange,
  label,
  control,
}: FieldProps<FileType, FileDraft | 'none'>): ReactNode {
  const extensions = port.type.extensions.map((extension) => `.${extension}`)
  return (
    <div className="flex items-center gap-1">
      <DropZone
        {...control}
        accept={extensions.join(',') || undefined}
        onFile={(file) => onChange({ filename: file.name, size: file.size, source: file })}
        className="min-h-14 min-w-0 flex-1 px-3 py-2"
      >
        {draft === 'none' ? (
          <span className="flex items-center gap-2">
            <Upload size={15} className="shrink-0" />
            Drop or choose a file{extensions.length > 0 && ` (${extensions.join(', ')})`}
          </span>
        ) : (
          <span className="flex max-w-full items-center gap-2">
            <FileText size={15} className="shrink-0" />
            <span className="truncate text-ink">{draft.filename}</span>
            <span className="text-xs whitespace-nowrap">{formatBytes(draft.size)}</span>
          </span>
        )}
      </DropZone>
      {draft !== 'none' && (
        <IconButton icon={X} label={`Remove ${label}`} onClick={() => onChange(undefined)} />
      )}
    </div>
  )
}

/** A file is no value: it goes beside the payload, and a job restores it by its upload id. */
export const fileInput: InputWidget<FileType, FileDraft | 'none'> = {
  Field: FileField,
  blank: () => 'none',
  read(draft, { path }, reader) {
    if (draft !== 'none') reader.attach(path, draft)
    return undefined
  },
  restore: () => 'none',
}
