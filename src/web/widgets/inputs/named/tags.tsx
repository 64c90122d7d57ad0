// biome-ignore-all lint/suspicious/noArrayIndexKey: restored tags may repeat
import { X } from 'lucide-react'
import type { ClipboardEvent, KeyboardEvent, ReactNode } from 'react'
import type { ListType } from '../../../../model/types/port-type'
import { optionsOf } from '../../../../model/widgets/inputs/kinds'
import type { FieldProps, InputWidget } from '../../widget'
import { exactText } from '../number-draft'
import { pastedCells } from '../paste'
import { Combobox, matching } from './Combobox'
import { listOrNothing } from './list-or-nothing'

interface TagsDraft {
  tags: string[]
  /** It counts as a tag even before Enter is pressed. */
  typed: string
}

function withTags(tags: string[], added: string[]): string[] {
  const fresh = new Set(added.map((tag) => tag.trim())).difference(new Set([...tags, '']))
  return [...tags, ...fresh]
}

function TagsField({ port, draft, onChange, label, control }: FieldProps<ListType, TagsDraft>): ReactNode {
  const { tags, typed } = draft
  const unused = optionsOf(port).suggestions?.filter((tag) => !tags.includes(tag)) ?? []
  const offered = matching(unused, typed, String)
  const add = (added: string[]): void => onChange({ tags: withTags(tags, added), typed: '' })
  const remove = (index: number): void => onChange({ typed, tags: tags.toSpliced(index, 1) })

  function press(event: KeyboardEvent): void {
    if (event.key === 'Backspace' && typed === '' && !event.repeat) remove(-1)
    if ((event.key !== 'Enter' && event.key !== ',') || typed === '') return
    event.preventDefault()
    add([typed])
  }

  function paste(event: ClipboardEvent): void {
    const cells = pastedCells(event)
    if (!cells) return
    event.preventDefault()
    add([typed, ...cells.flat()])
  }

  return (
    <div className="flex flex-col gap-1.5">
      <Combobox
        {...control}
        placeholder="Type a tag, then Enter"
        text={typed}
        onText={(text) => onChange({ tags, typed: text })}
        labels={offered}
        onPick={(index) => add(offered.slice(index, index + 1))}
        onKeyDown={press}
        onPaste={paste}
      />
      <ul className="flex flex-wrap gap-1.5 empty:hidden">
        {tags.map((tag, index) => (
          <li key={index} className="flex max-w-full items-center rounded-full bg-accent/12 pl-2.5">
            <span className="truncate">{tag}</span>
            <button
              type="button"
              aria-label={`Remove ${tag} from ${label}`}
              onClick={() => remove(index)}
              className="grid size-6.5 shrink-0 place-items-center rounded-full text-muted hover:text-ink"
            >
              <X size={13} />
            </button>
          </li>
        ))}
      </ul>
    </div>
  )
}

export const tagsInput: InputWidget<ListType, TagsDraft> = {
  Field: TagsField,
  blank: () => ({ tags: [], typed: '' }),
  read: ({ tags, typed }, { port }) => listOrNothing(withTags(tags, [typed]), port),
  restore: (value) => ({ tags: Array.isArray(value) ? value.map(exactText) : [], typed: '' }),
}
