import { useQuery } from '@tanstack/react-query'
import { Download } from 'lucide-react'
import type { ReactNode } from 'react'
import type { FileView } from '../../../../api/schemas/jobs'
import { extensionOf } from '../../../../model/values/file-name'
import { download } from '../../../ui/download'
import { formatBytes } from '../../../ui/format'
import { Loaded } from '../../../ui/states'
import { BlockTools } from '../Grid'
import { Enlarge } from './Enlarge'
import { Media } from './MediaViews'
import type { RichProps } from './view'

const LINK = 'link flex max-w-full items-center gap-2 py-1'

function FileName({ filename, size }: { filename: string; size?: number }): ReactNode {
  return (
    <>
      <Download size={14} className="shrink-0" />
      <span className="truncate">{filename}</span>
      {size !== undefined && (
        <span className="text-xs whitespace-nowrap text-muted">{formatBytes(size)}</span>
      )}
    </>
  )
}

function bytesOf(data: string): Uint8Array<ArrayBuffer> | string {
  const start = data.indexOf(',') + 1
  if (start > 0 && !/;base64,$/i.test(data.slice(0, start))) return decodeURIComponent(data.slice(start))
  const binary = atob(data.slice(start).replaceAll('-', '+').replaceAll('_', '/'))
  return Uint8Array.from(binary, (character) => character.charCodeAt(0))
}

/** A file that is still within the outputs, as it is until its job completes. */
export function InlineFileView({ shape: { filename, data } }: RichProps<'file'>): ReactNode {
  return (
    <button type="button" className={LINK} onClick={() => download(filename, bytesOf(data))}>
      <FileName filename={filename} />
    </button>
  )
}

/** The server gives a job's files no type, and a browser knows every kind of picture by its bytes but SVG. */
function StoredSvg({
  file,
  label,
  className,
}: {
  file: FileView
  label: string
  className?: string
}): ReactNode {
  const source = useQuery({
    queryKey: ['svg', file.sha256],
    staleTime: Number.POSITIVE_INFINITY,
    async queryFn({ signal }) {
      const reply = await fetch(file.uri, { signal })
      if (!reply.ok) throw new Error(`${file.filename} did not load.`)
      return `data:image/svg+xml,${encodeURIComponent(await reply.text())}`
    },
  })
  return (
    <Loaded query={source}>
      {(url) => <Media kind="image" url={url} label={label} className={className} />}
    </Loaded>
  )
}

/** The file of a port, shown or played too where its widget says what it is. */
export function StoredFileView({
  file,
  kind,
  label,
}: {
  file: FileView
  kind?: string
  label: string
}): ReactNode {
  const link = (
    <a href={file.uri} download={file.filename} className={LINK}>
      <FileName {...file} />
    </a>
  )
  if (kind !== 'image' && kind !== 'audio' && kind !== 'video') return link
  const media = (className?: string): ReactNode =>
    extensionOf(file.filename).toLowerCase() === 'svg' ? (
      <StoredSvg file={file} label={label} className={className} />
    ) : (
      <Media kind={kind} url={file.uri} label={label} className={className} />
    )
  return (
    <>
      <BlockTools>
        <Enlarge label={label}>{media('max-h-[78vh] w-full')}</Enlarge>
      </BlockTools>
      {media()}
      {link}
    </>
  )
}
