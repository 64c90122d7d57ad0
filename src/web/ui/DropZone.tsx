import { type ComponentProps, type DragEvent, type ReactNode, useState } from 'react'
import { classes } from './classes'

interface DropZoneProps extends ComponentProps<'input'> {
  onFile: (file: File, ...others: File[]) => void
}

/** Takes one file, or with `multiple` several, dropped or picked. Other props go to its file input. */
export function DropZone({ onFile, className, children, ...input }: DropZoneProps): ReactNode {
  const [hovering, setHovering] = useState(false)
  const [refusal, setRefusal] = useState<string>()

  function take([file, ...others]: File[], isFolder = false): void {
    if (isFolder) setRefusal('That is a folder. Drop one file.')
    else if (others.length > 0 && !input.multiple) setRefusal(`That is ${others.length + 1} files. Drop one.`)
    else if (file) {
      setRefusal(undefined)
      onFile(file, ...others)
    }
  }

  function drag(event: DragEvent): void {
    event.preventDefault()
    setHovering(event.type === 'dragover')
    if (event.type !== 'drop' || input.disabled) return
    const { files, items } = event.dataTransfer
    take([...files], items[0]?.webkitGetAsEntry()?.isDirectory)
  }

  return (
    <label
      onDragOver={drag}
      onDragLeave={drag}
      onDrop={drag}
      className={classes(
        'relative flex cursor-pointer flex-col items-center justify-center gap-1 rounded-md border border-dashed text-center text-muted outline-accent hover:bg-sunken has-focus-visible:outline-2 has-disabled:opacity-50 has-aria-invalid:border-bad',
        hovering ? 'border-accent bg-accent/10' : 'border-edge',
        className,
      )}
    >
      <input
        type="file"
        className="sr-only"
        onChange={({ target }) => {
          take([...(target.files ?? [])])
          // So that the same file can be picked again after it was edited.
          target.value = ''
        }}
        {...input}
      />
      {children}
      {refusal && (
        <span role="alert" className="text-bad">
          {refusal}
        </span>
      )}
    </label>
  )
}
