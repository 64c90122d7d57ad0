import { type ComponentProps, useState } from 'react'

type Stage = 'untouched' | 'typing' | 'left'

/** How far a person is with some fields, whose problems should wait until they leave. Spread the handlers. */
export function useStage(): [stage: Stage, handlers: ComponentProps<'fieldset'>] {
  const [stage, setStage] = useState<Stage>('untouched')
  const leave = (): void => setStage('left')
  return [
    stage,
    {
      onInput: () => setStage('typing'),
      onKeyDown: ({ key }) => key === 'Enter' && leave(),
      onBlur({ relatedTarget, currentTarget }) {
        // A message that appeared now would move the button from under the pointer.
        if (relatedTarget?.matches('button:hover, [type=checkbox]:hover')) {
          if (!currentTarget.contains(relatedTarget))
            document.addEventListener('click', leave, { once: true })
        } else leave()
      },
    },
  ]
}
