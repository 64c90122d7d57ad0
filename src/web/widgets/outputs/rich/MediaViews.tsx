import { type ReactNode, useState } from 'react'
import { excerpt } from '../../../../model/wording'
import { classes } from '../../../ui/classes'
import { Notice } from '../../../ui/Notice'
import { Pager, pageOf, usePaging } from '../../../ui/Pager'
import { Nothing } from './ListViews'
import type { RichProps } from './view'

type MediaKind = 'image' | 'audio' | 'video'

const IMAGES_PER_PAGE = 24

interface MediaProps {
  kind: MediaKind
  url: string
  label: string
  className?: string
}

/** An SVG is only ever the source of an `img`, where its scripts do not run. */
export function Media({ kind, url, label, className = 'max-h-[28rem]' }: MediaProps): ReactNode {
  const [broken, setBroken] = useState<string>()
  if (url === '') return <p className="text-muted">There is no {kind}.</p>
  if (broken === url) {
    const source = url.startsWith('data:') ? 'The browser cannot read its data.' : `It is at ${excerpt(url)}`
    return <Notice tone="bad">{`The ${kind} of ${label} did not load. ${source}`}</Notice>
  }
  const common = { src: url, onError: () => setBroken(url) }
  const player = { ...common, controls: true, preload: 'metadata', 'aria-label': label }
  if (kind === 'audio') return <audio {...player} className="w-full" />
  if (kind === 'video')
    return <video {...player} className={classes('mx-auto max-w-full rounded-md', className)} />
  // Plots are often black on nothing, which a dark page would hide.
  return (
    <img
      {...common}
      alt={label}
      referrerPolicy="no-referrer"
      className={classes('mx-auto max-w-full rounded-md bg-[white] object-contain', className)}
    />
  )
}

export function MediaView({ kind, shape, label, enlarged }: RichProps<MediaKind>): ReactNode {
  return (
    <Media kind={kind} url={shape} label={label} className={enlarged ? 'max-h-[78vh] w-full' : undefined} />
  )
}

export function ImageGridView({ shape: { images }, label, enlarged }: RichProps<'image_grid'>): ReactNode {
  const paging = usePaging(images.length, IMAGES_PER_PAGE)
  if (images.length === 0) return <Nothing of="images" />
  return (
    <>
      <div
        className={classes(
          'grid gap-3',
          enlarged
            ? 'grid-cols-[repeat(auto-fill,minmax(min(24rem,100%),1fr))]'
            : 'grid-cols-[repeat(auto-fill,minmax(10rem,1fr))]',
        )}
      >
        {pageOf(images, paging).map(([image, index]) => (
          <figure key={index} className="min-w-0">
            <Media
              kind="image"
              url={image.url}
              label={image.label ?? `${label} ${index + 1}`}
              className="w-full"
            />
            {image.label && (
              <figcaption className="mt-1 text-center text-xs text-muted">{image.label}</figcaption>
            )}
          </figure>
        ))}
      </div>
      <Pager paging={paging} noun={`images of ${label}`} />
    </>
  )
}

export function ImageCompareView({
  shape: { before, after },
  label,
  enlarged,
}: RichProps<'image_compare'>): ReactNode {
  const [split, setSplit] = useState(50)
  const size = classes('size-full', enlarged ? 'max-h-[75vh]' : 'max-h-[28rem]')
  return (
    <>
      <div className="relative grid rounded-md outline-accent *:col-start-1 *:row-start-1 has-focus-visible:outline-2">
        <div style={{ clipPath: `inset(0 ${100 - split}% 0 0)` }}>
          <Media kind="image" url={before} label={`${label}, before`} className={size} />
        </div>
        <div style={{ clipPath: `inset(0 0 0 ${split}%)` }}>
          <Media kind="image" url={after} label={`${label}, after`} className={size} />
        </div>
        <div
          style={{ left: `${split}%` }}
          className="absolute inset-y-0 grid w-0.5 -translate-x-1/2 place-content-center bg-accent"
        >
          <span className="h-8 w-3 rounded-full border-2 border-accent bg-surface" />
        </div>
        <input
          type="range"
          aria-label={`How much of ${label} shows before`}
          value={split}
          onChange={(event) => setSplit(event.target.valueAsNumber)}
          className="absolute inset-0 size-full cursor-ew-resize opacity-0"
        />
      </div>
      <p className="mt-1 flex justify-between text-xs text-muted">
        <span>Before</span>
        <span>After</span>
      </p>
    </>
  )
}
