// biome-ignore-all lint/suspicious/noArrayIndexKey: two files may have one name
import { FileText, Upload, X } from 'lucide-react'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { messageOf } from '../../../../model/refusal'
import type { FileType, ListType, Port } from '../../../../model/types/port-type'
import { whyTooLarge } from '../../../../model/widgets/inputs/check-widget'
import { optionsOf } from '../../../../model/widgets/inputs/kinds'
import { IconButton } from '../../../ui/Button'
import { DropZone } from '../../../ui/DropZone'
import { formatBytes } from '../../../ui/format'
import { ProblemList } from '../../../ui/ProblemList'
import type { FieldProps, FileDraft } from '../../widget'
import type { InlineFile, OneFile } from './files'

/** More would stall the page. The server has its own limit on a request, and names it. */
const MAX_INLINE_BYTES = 256 * 1024 * 1024

const NOUNS: Record<string, [one: string, many: string]> = {
  image: ['an image', 'images'],
  audio: ['a sound file', 'sound files'],
}

/** Entries such as `.csv`, `text/csv` or `image/*`. None means any file. */
function acceptedBy(port: Port): string[] {
  const kind = port.widget?.kind
  const { accept = [] } = optionsOf(port)
  if (port.type.kind === 'file' && port.type.extensions.length > 0)
    return port.type.extensions.map((extension) => `.${extension}`)
  if (kind !== 'file') return [`${kind}/*`]
  return accept.some((entry) => entry.startsWith('*'))
    ? []
    : accept.map((entry) => (/^\.|\//.test(entry) ? entry : `.${entry}`))
}

/** A dropped file skips the picker's filter. Systems disagree on media types, so only a family can refuse one. */
function whyRefused({ name, type, size }: File, port: Port): string | undefined {
  const accepted = acceptedBy(port)
  const fits = (entry: string): boolean =>
    entry.startsWith('.')
      ? name.toLowerCase().endsWith(entry)
      : !entry.endsWith('/*') || type === '' || type.startsWith(entry.slice(0, -1))
  const fault =
    accepted.length === 0 || accepted.some(fits)
      ? whyTooLarge(size, port)
      : `is not among the accepted files: ${accepted.join(', ')}.`
  return fault && `${name} ${fault}`
}

interface PickerProps extends Pick<FieldProps<FileType | ListType, unknown>, 'port' | 'label' | 'control'> {
  files: (FileDraft | InlineFile)[]
  onPick: (files: File[]) => void | Promise<void>
  onRemove: (index: number) => void
}

function FilePicker({ port, label, control, files, onPick, onRemove }: PickerProps): ReactNode {
  const [refusals, setRefusals] = useState<string[]>([])
  const multiple = port.type.kind === 'list'
  const accepted = acceptedBy(port)
  const [one, many] = NOUNS[port.widget?.kind ?? ''] ?? ['a file', 'files']
  const named = accepted.filter((entry) => !entry.endsWith('/*')).join(', ')

  async function pick(picked: File[]): Promise<void> {
    setRefusals(picked.flatMap((file) => whyRefused(file, port) ?? []))
    const taken = picked.filter((file) => !whyRefused(file, port))
    try {
      if (taken.length > 0) await onPick(taken)
    } catch (error) {
      setRefusals([messageOf(error)])
    }
  }

  return (
    <div className="flex flex-col gap-1.5">
      <DropZone
        {...control}
        multiple={multiple}
        accept={accepted.join(',') || undefined}
        onFile={(...picked) => void pick(picked)}
        className="min-h-12 px-3 py-2"
      >
        <span className="flex items-center gap-2">
          <Upload size={15} className="shrink-0" />
          Drop or choose {multiple ? many : files.length > 0 ? 'another' : one}
          {named && ` (${named})`}
        </span>
      </DropZone>
      <ProblemList messages={refusals} />
      {files.map((file, index) => (
        <FileRow
          key={index}
          file={file}
          kind={port.widget?.kind}
          onRemove={() => onRemove(index)}
          label={label}
        />
      ))}
    </div>
  )
}

interface FileRowProps {
  file: FileDraft | InlineFile
  kind: string | undefined
  label: string
  onRemove: () => void
}

function FileRow({ file, kind, label, onRemove }: FileRowProps): ReactNode {
  const url = usePreview(file)
  return (
    <div className="flex flex-wrap items-center gap-2 rounded-md bg-sunken p-1.5 pl-2">
      {url && kind === 'image' ? (
        <img src={url} alt="" className="size-10 rounded object-cover" />
      ) : (
        <FileText size={15} className="text-muted" />
      )}
      <span className="min-w-0 flex-1 truncate">{file.filename}</span>
      <span className="text-xs text-muted">{formatBytes(file.size)}</span>
      <IconButton icon={X} label={`Remove ${file.filename} from ${label}`} onClick={onRemove} />
      {/* biome-ignore lint/a11y/useMediaCaption: it plays the person's own file */}
      {url && kind === 'audio' && <audio controls src={url} className="h-9 w-full" />}
    </div>
  )
}

// A data URL and no object URL: that would put an SVG on the dashboard's origin, one click from running.
const MAX_PREVIEW_BYTES = 20 * 1024 * 1024

function usePreview(file: FileDraft | InlineFile): string | undefined {
  const [preview, setPreview] = useState<{ filename: string; size: number; url: string }>()
  const source = 'source' in file && file.source
  useEffect(() => {
    if (!(source instanceof File) || source.size > MAX_PREVIEW_BYTES || !/^(image|audio)\//.test(source.type))
      return
    readInline(source).then(setPreview, () => setPreview(undefined))
  }, [source])
  if ('url' in file) return file.url
  // The picked file gives way to its upload id when the job starts, and its preview stays.
  return preview?.filename === file.filename && preview.size === file.size ? preview.url : undefined
}

function readInline(file: File): Promise<InlineFile> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve({ filename: file.name, size: file.size, url: String(reader.result) })
    reader.onerror = () => reject(new Error(`${file.name} could not be read. Choose it again.`))
    reader.readAsDataURL(file)
  })
}

export function OneFileField({ draft, onChange, ...field }: FieldProps<FileType, OneFile>): ReactNode {
  return (
    <FilePicker
      {...field}
      files={draft === 'none' ? [] : [draft]}
      onPick={([file]) => file && onChange({ filename: file.name, size: file.size, source: file })}
      onRemove={() => onChange(undefined)}
    />
  )
}

export function ManyFilesField(props: FieldProps<ListType, InlineFile[]>): ReactNode {
  const { draft, onChange, ...field } = props
  // The form may have been edited by the time that the files are read.
  const latest = useRef(props)
  useEffect(() => {
    latest.current = props
  })

  async function add(files: File[]): Promise<void> {
    const size = [...draft, ...files].reduce((sum, file) => sum + file.size, 0)
    if (size > MAX_INLINE_BYTES)
      throw new Error(
        `These files come to ${formatBytes(size)}, and one input takes ${formatBytes(MAX_INLINE_BYTES)}. Choose fewer.`,
      )
    const read = await Promise.all(files.map(readInline))
    latest.current.onChange([...latest.current.draft, ...read])
  }

  return (
    <FilePicker
      {...field}
      files={draft}
      onPick={add}
      onRemove={(index) => onChange(draft.length > 1 ? draft.toSpliced(index, 1) : undefined)}
    />
  )
}
