import { type ReactNode, useMemo } from 'react'
import { counted } from '../../../../model/wording'
import { classes } from '../../../ui/classes'
import { scrollsByKeys } from '../../../ui/focus'
import { Pager, pageOf, usePaging } from '../../../ui/Pager'
import { diffLines } from './diff-lines'
import { heightLimit, type RichProps } from './view'

const LINES_PER_PAGE = 200
const LOOKS = {
  ' ': '',
  '+': 'bg-good/12',
  '-': 'bg-bad/12',
  '…': 'bg-sunken text-muted',
  '\\': 'text-muted italic',
}

export default function DiffView({
  shape: { before, after },
  label,
  enlarged,
}: RichProps<'diff'>): ReactNode {
  const { lines, isShortest } = useMemo(() => diffLines(before, after), [before, after])
  const paging = usePaging(lines.length, LINES_PER_PAGE)
  if (lines.length === 0) {
    return (
      <p className="text-muted">
        {before === after ? 'The two texts are the same.' : 'The two texts differ only in their line ends.'}
      </p>
    )
  }
  const count = (wanted: string): number => lines.filter(({ sign }) => sign === wanted).length
  return (
    <>
      <div ref={scrollsByKeys} className={classes('overflow-auto rounded-md border', heightLimit(enlarged))}>
        <table aria-label={label} className="w-full font-mono text-xs leading-relaxed">
          <tbody>
            {pageOf(lines, paging).map(([line, index]) => (
              <tr key={index} className={classes('align-top', LOOKS[line.sign])}>
                <td className="w-0 pl-3 text-right whitespace-nowrap text-muted select-none">
                  {line.before}
                </td>
                <td className="w-0 pl-3 text-right whitespace-nowrap text-muted select-none">{line.after}</td>
                <td className="w-0 px-3 select-none">{line.sign}</td>
                <td className="pr-3 wrap-anywhere whitespace-pre-wrap">{line.text}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="mt-1.5 text-xs text-muted">
        {isShortest
          ? `${counted(count('+'), 'line')} added, ${count('-')} removed.`
          : 'Too many lines differ to pair them up, so both texts are shown whole.'}
      </p>
      <Pager paging={paging} noun={`lines of ${label}`} />
    </>
  )
}
